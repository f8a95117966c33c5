# Collecting a graph for the built-in store.

"Collects a graph. Vertex and edge ids are the caller's own: any `UInt64` values, in any order."
struct DBBuilder <: Owner
    handle::Handle
end

DBBuilder() = DBBuilder(Handle(() -> ccall(@address(dsw_db_builder_new), Opaque, ()), @address(dsw_db_builder_free)))

"The number that stands for the label `name` in [`addedges!`](@ref)."
function label!(builder::DBBuilder, name::AbstractString)::UInt32
    label = Ref{UInt32}(0)
    @on builder dsw_db_builder_label(name::Cstring, label::Ref{UInt32})
    return label[]
end

"Adds a vertex, if it is new, and gives it `labels` for vertex tests. The ends of an edge need no adding."
function addvertex!(builder::DBBuilder, vertex::Integer, labels::AbstractString...)::DBBuilder
    if isempty(labels)
        @on builder dsw_db_builder_add_vertex(vertex::UInt64)
    else
        numbers = UInt32[label!(builder, name) for name in labels]
        @on builder dsw_db_builder_add_vertex_labels(vertex::UInt64, numbers::Ptr{UInt32}, length(numbers)::Csize_t)
    end
    return builder
end

"Adds an edge that carries `labels`. Every step may take an `undirected` edge either way."
function addedge!(
    builder::DBBuilder, edge::Integer, source::Integer, target::Integer, labels::AbstractString...;
    cost::Real = 1, undirected::Bool = false,
)::DBBuilder
    numbers = UInt32[label!(builder, name) for name in labels]
    return addedges!(builder, [source], [target], [numbers]; edges = [edge], costs = [cost], undirected = undirected)
end

"""
    addedges!(builder, sources, targets, labels; edges, costs, undirected = false)
    addedges!(sink, sources, targets, labels; edges, costs)

Adds all of the edges or, on failure, none. `labels` has a label, or a collection of them, for each
edge: its number or, for a builder, its name. Without `edges`, a builder gives each the number of
edges added before it; a sink needs them. Without `costs`, each costs 1.
"""
function addedges!(
    builder::DBBuilder, sources::AbstractVector, targets::AbstractVector, labels::AbstractVector;
    edges::Column = nothing, costs::Column = nothing, undirected::Bool = false,
)::DBBuilder
    c = edgecolumns(name -> label!(builder, name), sources, targets, labels, edges, costs)
    if undirected
        @on builder dsw_db_builder_add_undirected_edges(
            c.count::Csize_t, c.edges::Ids, c.sources::Ids, c.targets::Ids, c.offsets::Ptr{Csize_t},
            c.labels::Ptr{UInt32}, c.costs::Ids,
        )
    else
        @on builder dsw_db_builder_add_edges(
            c.count::Csize_t, c.edges::Ids, c.sources::Ids, c.targets::Ids, c.offsets::Ptr{Csize_t},
            c.labels::Ptr{UInt32}, c.costs::Ids,
        )
    end
    return builder
end

const Names = AbstractVector{<:AbstractString}

function setnames!(builder::DBBuilder, item::Int32, named::AbstractVector, names::Names)::DBBuilder
    require(length(named) == length(names), "the columns differ in length")
    ids, text, offsets = column(UInt64, named), IOBuffer(), Csize_t[0]
    for name in names
        print(text, name)
        push!(offsets, position(text))
    end
    bytes = take!(text)
    @on builder dsw_db_builder_set_names(
        item::Int32, length(ids)::Csize_t, ids::Ids, bytes::Ptr{UInt8}, offsets::Ptr{Csize_t},
    )
    return builder
end

"Gives `vertices[i]` the name `names[i]`, and adds it if it is new. No two vertices may share a name."
namevertices!(builder::DBBuilder, vertices::AbstractVector, names::Names)::DBBuilder =
    setnames!(builder, VERTEX, vertices, names)

"Gives `edges[i]` the name `names[i]`. No two edges may share a name."
nameedges!(builder::DBBuilder, edges::AbstractVector, names::Names)::DBBuilder = setnames!(builder, EDGE, edges, names)

"""
    finish!(builder; costdecimals = 0)

Builds the graph or the automaton, and leaves the builder empty. A graph records `costdecimals`, the
decimals that [`scalecosts`](@ref) was given.
"""
function finish!(builder::DBBuilder; costdecimals::Integer = 0)::DB
    made = dbhandle()
    @on builder dsw_db_builder_set_cost_decimals(costdecimals::UInt32)
    @on builder dsw_db_builder_finish(made::Made)
    return DB(made)
end
