# A graph, its file, and what can be looked up in it.

"A graph, from [`finish!`](@ref), [`opendb`](@ref), [`viewdb`](@ref) or [`hostdb`](@ref). It never changes."
struct DB <: Owner
    handle::Handle
end

dbhandle(roots::Vector{Any} = [])::Handle = Handle(@address(dsw_db_free); shared = true, roots = roots)

"Frees the working memory that finished queries left with the graph for later ones."
releasescratch!(db::DB)::Nothing = hold(graph -> ccall(@address(dsw_db_release_scratch), Cvoid, (Opaque,), graph), db)

function checkfile(outcome::Outcome, path::AbstractString)::Bool
    return check(outcome isa Bool ? outcome : DSWError(outcome.status, "$(repr(path)): $(outcome.message)", nothing))
end

"Writes the graph to one file. It replaces an older file in one step, and harms no process that has it open."
function savedb(path::AbstractString, db::DB)::Nothing
    checkfile(hold(graph -> @attempt(dsw_db_save(graph::Opaque, path::Cstring)), db), path)
    return nothing
end

"""
    opendb(path; check = true)
    opendb(f, path; check = true)

Maps a saved graph into memory. Without `check` it takes constant time, and a damaged file may give a
wrong answer. The `do` form closes the graph afterwards.
"""
function opendb(path::AbstractString; check::Bool = true)::DB
    made = dbhandle()
    checkfile(disable_sigint(() -> @attempt dsw_db_open(path::Cstring, (!check)::UInt32, made::Made)), path)
    return DB(made)
end

opendb(job::Function, path::AbstractString; options...) = closing(job, opendb(path; options...))

const VERTEX, EDGE, LABEL = Int32(0), Int32(1), Int32(2)

function countof(db::DB, item::Int32)::Int
    count = Ref{UInt64}(0)
    @on db dsw_db_count(item::Int32, count::Ids)
    return count[]
end

function nameofitem(db::DB, item::Int32, id::Integer)::Union{String,Nothing}
    text, size = Ref{Ptr{UInt8}}(C_NULL), Ref{Csize_t}(0)
    # The text belongs to the graph, so it is copied while that is held open.
    return hold(db) do graph
        found = @call dsw_db_name(graph::Opaque, item::Int32, id::UInt64, text::Ref{Ptr{UInt8}}, size::Ref{Csize_t})
        found ? (size[] == 0 ? "" : unsafe_string(text[], size[])) : nothing
    end
end

function finditem(db::DB, item::Int32, name::String)::Union{UInt64,Nothing}
    id = Ref{UInt64}(0)
    return @on(db, dsw_db_find(item::Int32, name::Ptr{UInt8}, sizeof(name)::Csize_t, id::Ids)) ? id[] : nothing
end

"The number of vertices. Like every look-up, it fails with `:unsupported` on a [`hostdb`](@ref)."
vertexcount(db::DB)::Int = countof(db, VERTEX)

"The number of edges."
edgecount(db::DB)::Int = countof(db, EDGE)

"The name from [`namevertices!`](@ref), or `nothing`."
vertexname(db::DB, vertex::Integer)::Union{String,Nothing} = nameofitem(db, VERTEX, vertex)

"The name from [`nameedges!`](@ref), or `nothing`."
edgename(db::DB, edge::Integer)::Union{String,Nothing} = nameofitem(db, EDGE, edge)

"The vertex that has this name, or `nothing`."
findvertex(db::DB, name::AbstractString)::Union{UInt64,Nothing} = finditem(db, VERTEX, String(name))

"The edge that has this name, or `nothing`."
findedge(db::DB, name::AbstractString)::Union{UInt64,Nothing} = finditem(db, EDGE, String(name))

"The name of every label in the graph."
function labelnames(db::DB)::Vector{String}
    # A view numbers its labels from 1, and other graphs from 0.
    return filter(!isnothing, [nameofitem(db, LABEL, label) for label in 0:countof(db, LABEL)])
end

"The decimal places of the graph's costs: a cost of 1 stands for `10^-costdecimals(db)`."
costdecimals(db::DB)::Int = hold(graph -> ccall(@address(dsw_db_cost_decimals), UInt32, (Opaque,), graph), db)

struct EdgeInfo
    source::UInt64
    target::UInt64
    undirected::Bool
    cost::UInt64
    labels::Vector{String}
end

Base.show(io::IO, edge::EdgeInfo) = print(
    io, "EdgeInfo(", edge.source, edge.undirected ? " -- " : " => ", edge.target, ", ", edge.labels, ", cost ",
    edge.cost, ")",
)

"""
An edge's `source`, `target`, `cost`, `labels` and whether it is `undirected`, or `nothing` if there is
no such edge. An undirected edge has its lower end as its source.
"""
function edgeinfo(db::DB, edge::Integer)::Union{EdgeInfo,Nothing}
    source, target, cost, undirected = Ref{UInt64}(0), Ref{UInt64}(0), Ref{UInt64}(0), Ref{Int32}(0)
    labels, size = UInt32[0], Ref{Csize_t}(0)
    outcome = hold(db) do graph
        readinto!(labels, size) do numbers, capacity
            @attempt dsw_db_edge(
                graph::Opaque, edge::UInt64, source::Ids, target::Ids, undirected::Ref{Int32}, cost::Ids,
                numbers::Ptr{UInt32}, capacity::Csize_t, size::Ref{Csize_t},
            )
        end
    end
    check(outcome) || return nothing
    names = String[nameofitem(db, LABEL, labels[i]) for i in 1:size[]]
    return EdgeInfo(source[], target[], undirected[] != 0, cost[], names)
end
