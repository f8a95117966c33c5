# Reading an enumerator's pairs, deltas and bindings.

"""
The `(source, target, distance)` that is being read: at first the first, and at the end the last.
It is `nothing` if no walk matches.
"""
function currentpair(walks::Walks)::Union{VertexPair,Nothing}
    batch = walks.batch
    batch.count > 0 && return batch.current > 0 ? pairat(batch, batch.current) : walks.pair
    s, t, d = Ref{UInt64}(0), Ref{UInt64}(0), Ref{UInt64}(0)
    return @on(walks, dsw_enum_pair(s::Ids, t::Ids, d::Ids)) ? VertexPair((s[], t[], d[])) : nothing
end

function placeorzero(walks::Walks)::Int
    batch, places, size = walks.batch, UInt64[0], Ref{Csize_t}(0)
    batch.count > 0 && return batch.current > 0 ? placeat(batch, batch.current) : walks.place
    outcome = hold(walks) do w
        readinto!(places, size) do items, capacity
            @attempt dsw_enum_places(w::Opaque, items::Ids, capacity::Csize_t, size::Ref{Csize_t})
        end
    end
    return failedwith(outcome, :invalid_argument) || !check(outcome) || size[] == 0 ? 0 : places[size[]] + 1
end

"The index, in the list of pairs given to [`Walks`](@ref), of the walk or pair last read."
function pairplace(walks::Walks)::Int
    require(walks.batch.wantsplaces, "only the walks of a list of pairs have places")
    place = placeorzero(walks)
    return place > 0 ? place : refuse("the last move gave no walk or pair")
end

# The first row to come that is not in the caller's pair. A pair's groups differ in distance, and a
# list may have a pair twice, so pairs are told apart by their ends and their place.
function endofpair(walks::Walks)::Int
    batch, row = walks.batch, walks.batch.taken + 1
    (isspent(batch) || !walks.entered && batch.current == 0) && return row
    pair, place = currentpair(walks), placeorzero(walks)
    leaving = (pair.source, pair.target, place > 0 ? place : placeat(batch, row))
    while row <= batch.count && (batch.sources[row], batch.targets[row], placeat(batch, row)) == leaving
        row += 1
    end
    return row
end

@inline function takeunread!(walks::Walks)
    unread, walks.unread = walks.unread, nothing
    return unread
end

"""
Moves past any walks left in this pair, and gives the next as [`currentpair`](@ref) does, or `nothing`.
The first call gives the first pair, unless a walk has been read.
"""
function nextpair!(walks::Walks)::Union{VertexPair,Nothing}
    requirenodelta(walks)
    walks.unread isa VertexPair && return takeunread!(walks)
    batch = walks.batch
    if batch.anyorder && batch.count > 0
        throw(DSWError(:unsupported, "in any order, an enumerator gives either walks or pairs", nothing))
    end
    row = endofpair(walks)
    if row <= batch.count
        pair = pairat(batch, row)
        batch.taken, batch.current = row - 1, row
        return pair
    end
    s, t, d = Ref{UInt64}(0), Ref{UInt64}(0), Ref{UInt64}(0)
    move!(walks, () -> VertexPair((s[], t[], d[]))) do w
        @attempt dsw_enum_next_pair(w::Opaque, s::Ids, t::Ids, d::Ids)
    end
    return takeunread!(walks)
end

function nextdelta!(walks::Walks)::Union{Delta,Nothing}
    walks.unread isa Delta && return takeunread!(walks)
    isspent(walks.batch) || return takerow!(walk -> Delta((0, collect(walk.edges), 0)), walks.batch)
    prefix, suffix, size = Ref{Csize_t}(0), Ref{Csize_t}(0), Ref{Csize_t}(0)
    move!(walks, () -> Delta((prefix[], walks.changed[1:Int(size[])], suffix[]))) do w
        readinto!(walks.changed, size) do edges, capacity
            @attempt dsw_enum_next_delta(
                w::Opaque, edges::Ids, capacity::Csize_t, size::Ref{Csize_t}, prefix::Ref{Csize_t},
                suffix::Ref{Csize_t},
            )
        end
    end
    return takeunread!(walks)
end

function nextbinding!(walks::Walks)::Union{Vector{Binding},Nothing}
    walks.unread isa Vector{Binding} && return takeunread!(walks)
    require(walks.batch.wantsbindings, "to read bindings, give Walks the option bindings = true")
    require(isspent(walks.batch) && walks.unread === nothing, "the last move gave no walk")
    steps, directions, size = UInt32[], Int32[], Ref{Csize_t}(0)
    search(walks) do w
        outcome = readinto!(steps, size) do items, capacity
            @attempt dsw_enum_next_binding(
                w::Opaque, items::Ptr{UInt32}, resize!(directions, capacity)::Ptr{Int32}, capacity::Csize_t,
                size::Ref{Csize_t},
            )
        end
        outcome === true && (walks.unread = [Binding((steps[i] + 1, directions[i] == 1)) for i in 1:Int(size[])])
        outcome
    end
    return takeunread!(walks)
end

# Iterates over what `step` gives, until that is `nothing`.
struct Reader{T,F}
    step::F
    walks::Walks
end

function Base.iterate(reader::Reader, ::Nothing = nothing)
    item = reader.step(reader.walks)
    return item === nothing ? nothing : (item, nothing)
end

Base.IteratorSize(::Type{<:Reader}) = Base.SizeUnknown()
Base.eltype(::Type{<:Reader{T}}) where {T} = T

# Whether anything is left cannot be known without moving, so a copy moves.
Base.isdone(reader::Reader, ::Nothing = nothing)::Bool = closing(reader.step, copy(reader.walks)) === nothing

"Iterates with [`nextpair!`](@ref). With `walksperpair = 0` this is plain reachability, and fastest."
eachpair(walks::Walks)::Reader = Reader{VertexPair,typeof(nextpair!)}(nextpair!, walks)

"""
Iterates over the walks as `(prefix, changed, suffix)`: the first `prefix` edges of the walk before,
then `changed`, then its last `suffix` edges. It pays for long walks. The first walk of a pair, one
after a jump, and one that was read ahead share nothing.
"""
eachdelta(walks::Walks)::Reader = Reader{Delta,typeof(nextdelta!)}(nextdelta!, walks)

"""
Iterates over the ways in which the walk last read matches the query; there are as many as its
multiplicity. Each has a `(step, backward)` for each edge, where `step` numbers the query's edge tests
from 1, in the order of its text or of its builder's calls. The query needs `bindings = true`.
"""
eachbinding(walks::Walks)::Reader = Reader{Vector{Binding},typeof(nextbinding!)}(nextbinding!, walks)
