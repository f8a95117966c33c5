# A database that reads the host's own storage.

"""
The edges that a search wants: those that leave `vertices` or, if `backward`, enter them. Labels not
in `labels` may be left off, and edges with none of them left out unless `alledges`. `costs` says
whether costs are wanted.
"""
struct EdgeRequest
    vertices::Vector{UInt64}
    backward::Bool
    labels::Vector{UInt32}
    alledges::Bool
    costs::Bool
end

copyof(items::Ptr{T}, count::Csize_t) where {T} = T[unsafe_load(items, i) for i in 1:Int(count)]

EdgeRequest(vertices::Ids, nvertices::Csize_t, direction::Int32, labels::Ptr{UInt32}, nlabels::Csize_t, flags::UInt32) =
    EdgeRequest(copyof(vertices, nvertices), direction == 1, copyof(labels, nlabels), flags & 1 != 0, flags & 2 != 0)

# Receives `:edges` or `:vertices` until its callback returns. Meanwhile, tasks take turns at it.
mutable struct Sink{Kind}
    pointer::Opaque
    lock::ReentrantLock
end

# As `guard`, for a callback that is given a sink.
function lend(job::F, kind::Symbol, pointer::Opaque)::Int32 where {F}
    sink = Sink{kind}(pointer, ReentrantLock())
    code = guard(() -> (job(sink); 0))
    lock(() -> sink.pointer = C_NULL, sink.lock)
    return code
end

function hold(job::F, sink::Sink) where {F}
    return disable_sigint() do
        lock(sink.lock) do
            require(sink.pointer != C_NULL, "the sink's callback has returned")
            job(sink.pointer)
        end
    end
end

function addedges!(
    sink::Sink{:edges}, sources::AbstractVector, targets::AbstractVector, labels::AbstractVector;
    edges::AbstractVector, costs::Column = nothing,
)::Sink{:edges}
    numberof(name) = refuse("a sink takes the number that findlabel gives a label, not the name $(repr(name))")
    c = edgecolumns(numberof, sources, targets, labels, edges, costs)
    @on sink dsw_edge_sink_add(
        c.count::Csize_t, c.edges::Ids, c.sources::Ids, c.targets::Ids, c.offsets::Ptr{Csize_t},
        c.labels::Ptr{UInt32}, c.costs::Ids,
    )
    return sink
end

"Hands vertex ids to the sink of a `listvertices` callback; repeats do no harm."
function addvertices!(sink::Sink{:vertices}, vertices)::Sink{:vertices}
    ids = column(UInt64, vertices)
    @on sink dsw_vertex_sink_add(ids::Ids, length(ids)::Csize_t)
    return sink
end

function callfindlabel(store::Context, name::Cstring, out::Ptr{UInt32})::Int32
    return guard() do
        label = store.target.findlabel(unsafe_string(name))
        answer!(out, something(label, 0))
        label !== nothing
    end
end

callhasvertex(store::Context, vertex::UInt64)::Int32 = guard(() -> store.target.hasvertex(vertex)::Bool)

calllistvertices(store::Context, sink::Opaque)::Int32 = lend(store.target.listvertices, :vertices, sink)

# The library asks for edges and for estimates with the same arguments, all but the last.
function callwithrequest(
    store::Context, vertices::Ids, nvertices::Csize_t, direction::Int32, labels::Ptr{UInt32}, nlabels::Csize_t,
    flags::UInt32, out::Union{Opaque,Ids},
)::Int32
    request() = EdgeRequest(vertices, nvertices, direction, labels, nlabels, flags)
    out isa Ids && return guard(() -> answer!(out, store.target.estimate(request())))
    serve = direction == 1 ? store.target.incoming : store.target.outgoing
    return lend(sink -> serve(request(), sink), :edges, out)
end

function callvertexlabels(
    store::Context, vertices::Ids, nvertices::Csize_t, labels::Ptr{UInt32}, nlabels::Csize_t, out::Ptr{UInt8},
)::Int32
    return guard() do
        carries = store.target.vertexlabels(copyof(vertices, nvertices), copyof(labels, nlabels))
        require(size(carries) == (nvertices, nlabels), "vertexlabels must give a row a vertex, and a column a label")
        # The library wants each vertex's row in one piece.
        for (i, carried) in enumerate(permutedims(carries))
            unsafe_store!(out, carried::Bool, i)
        end
        0
    end
end

struct HostBuilder <: Owner
    handle::Handle
end

"""
    hostdb(; findlabel, outgoing, incoming, hasvertex, listvertices, estimate, vertexlabels)

A graph that is read in place. It must not change while an enumerator is open.

- `findlabel(name)` gives the host's own number for a label, or `nothing`. Required.
- `outgoing(request, sink)` answers a [`DSW.EdgeRequest`](@ref) with [`addedges!`](@ref). Required.
- `incoming(request, sink)` does so for backward requests, with the same edge ids. Without it,
  searches run one way. An undirected edge is given both ways round, with one id.
- `hasvertex(vertex)` says whether an end point exists. Without it, every id is a vertex.
- `listvertices(sink)` calls [`addvertices!`](@ref). Only queries from all to all vertices need it.
- `estimate(request)` says roughly how many edges a request would give, to steer round hubs.
- `vertexlabels(vertices, labels)` gives a `Bool` matrix, true at `[i, j]` if `vertices[i]` has
  `labels[j]`. Only vertex tests need it.
"""
function hostdb(;
    findlabel, outgoing, incoming = nothing, hasvertex = nothing, listvertices = nothing, estimate = nothing,
    vertexlabels = nothing,
)::DB
    make() = ccall(@address(dsw_host_builder_new), Opaque, ())
    builder = HostBuilder(Handle(make, @address(dsw_host_builder_free)))
    find = @cfunction(callfindlabel, Int32, (Ref{Context}, Cstring, Ptr{UInt32}))
    has = @cfunction(callhasvertex, Int32, (Ref{Context}, UInt64))
    list = @cfunction(calllistvertices, Int32, (Ref{Context}, Opaque))
    scan = @cfunction(callwithrequest, Int32, (Ref{Context}, Ids, Csize_t, Int32, Ptr{UInt32}, Csize_t, UInt32, Opaque))
    guess = @cfunction(callwithrequest, Int32, (Ref{Context}, Ids, Csize_t, Int32, Ptr{UInt32}, Csize_t, UInt32, Ids))
    carry = @cfunction(callvertexlabels, Int32, (Ref{Context}, Ids, Csize_t, Ptr{UInt32}, Csize_t, Ptr{UInt8}))
    @on builder dsw_host_builder_set_find_label(find::Opaque)
    @on builder dsw_host_builder_set_edges(0::Int32, scan::Opaque)
    incoming === nothing || @on builder dsw_host_builder_set_edges(1::Int32, scan::Opaque)
    hasvertex === nothing || @on builder dsw_host_builder_set_has_vertex(has::Opaque)
    listvertices === nothing || @on builder dsw_host_builder_set_list_vertices(list::Opaque)
    estimate === nothing || @on builder dsw_host_builder_set_estimate(guess::Opaque)
    vertexlabels === nothing || @on builder dsw_host_builder_set_vertex_labels(carry::Opaque)

    made = dbhandle()
    store = root!(made.roots, (; findlabel, outgoing, incoming, hasvertex, listvertices, estimate, vertexlabels))
    @on builder dsw_host_builder_finish(store::Ref{Context}, C_NULL::Opaque, made::Made)
    close(builder)
    return DB(made)
end
