# The walks that were read ahead of the caller.

const MAX_ROWS = 256
const EDGES_PER_ROW = 16

Base.@kwdef mutable struct Batch
    wantsvertices::Bool
    wantsmultiplicities::Bool
    wantsplaces::Bool
    wantsbindings::Bool
    anyorder::Bool
    reused::Bool
    # How many walks the last read asked for, how many it got, and how many of those are behind.
    rows::Int = 0
    count::Int = 0
    taken::Int = 0
    # A row in the caller's pair, or 0 while none has been reached.
    current::Int = 0
    offsets::Vector{Int} = Int[]
    edges::Vector{UInt64} = UInt64[]
    vertices::Vector{UInt64} = UInt64[]
    sources::Vector{UInt64} = UInt64[]
    targets::Vector{UInt64} = UInt64[]
    distances::Vector{UInt64} = UInt64[]
    multiplicities::Vector{UInt64} = UInt64[]
    places::Vector{UInt64} = UInt64[]
end

isspent(batch::Batch)::Bool = batch.taken >= batch.count

function clear!(batch::Batch)::Nothing
    batch.rows = batch.count = batch.taken = batch.current = 0
    return nothing
end

# Never shrinks an array in place: the caller may still hold views of it.
renewed(items::Vector{UInt64}, size::Int, reuse::Bool)::Vector{UInt64} =
    reuse && length(items) >= size ? items : Vector{UInt64}(undef, size)

function reserve!(batch::Batch, room::Int)::Nothing
    batch.edges = renewed(batch.edges, room, batch.reused)
    batch.wantsvertices && (batch.vertices = renewed(batch.vertices, room + batch.rows, batch.reused))
    batch.wantsmultiplicities && resize!(batch.multiplicities, batch.rows)
    batch.wantsplaces && resize!(batch.places, batch.rows)
    foreach(items -> resize!(items, batch.rows), (batch.sources, batch.targets, batch.distances))
    resize!(batch.offsets, batch.rows + 1)
    return nothing
end

optional(items::Vector{UInt64})::Ids = isempty(items) ? C_NULL : pointer(items)

# Batches start at one walk and double, so that a caller who wants few pays for few.
function readbatch!(batch::Batch, walks::Opaque)::Outcome
    # The library gives the bindings of only the last walk that it returned.
    batch.rows = batch.wantsbindings ? 1 : clamp(2 * batch.rows, 1, MAX_ROWS)
    count = Ref{Csize_t}(max(batch.count > 0 ? batch.offsets[2] : 0, EDGES_PER_ROW * batch.rows))
    batch.count = batch.taken = batch.current = 0
    while true
        room = Int(count[])
        reserve!(batch, room)
        outcome = GC.@preserve batch @attempt dsw_enum_next_batch(
            walks::Opaque, batch.edges::Ids, room::Csize_t, batch.offsets::Ptr{Int}, batch.rows::Csize_t,
            optional(batch.vertices)::Ids, batch.sources::Ids, batch.targets::Ids, batch.distances::Ids,
            optional(batch.multiplicities)::Ids, count::Ref{Csize_t},
        )
        if outcome === true && batch.wantsplaces
            outcome = @attempt dsw_enum_places(
                walks::Opaque, batch.places::Ids, batch.rows::Csize_t, count::Ref{Csize_t},
            )
        end
        outcome === true && (batch.count = count[])
        failedwith(outcome, :buffer_too_small) || return outcome
    end
end

pairat(batch::Batch, row::Int)::VertexPair = VertexPair((batch.sources[row], batch.targets[row], batch.distances[row]))

# The place, from 1, of the row's pair in the caller's list; 0 if there is no list.
placeat(batch::Batch, row::Int)::Int = batch.wantsplaces ? batch.places[row] + 1 : 0

# Passes the next row only once `read` has made its result, so that Ctrl-C cannot come between the two.
@inline function takerow!(read::F, batch::Batch) where {F}
    result = read(walkat(batch, batch.taken + 1))
    batch.current = batch.taken += 1
    return result
end

@inline function walkat(batch::Batch, row::Int)::Walk
    start, stop = batch.offsets[row], batch.offsets[row+1]
    vertices = batch.wantsvertices ? (start+row:stop+row) : (1:0)
    # The library has just written these rows, and the offsets lie within the edges.
    return @inbounds Walk(
        batch.sources[row], batch.targets[row], batch.distances[row], view(batch.edges, start+1:stop),
        view(batch.vertices, vertices), batch.wantsmultiplicities ? batch.multiplicities[row] : zero(UInt64),
    )
end
