# Starting a query, reading its walks, and jumping among them.

"""
    Walks(db, query, sources, targets; options...)
    Walks(db, query, pairs; options...)
    Walks(f, db, query, ...; options...)

Iterates over every optimal matching [`Walk`](@ref) once, pair by pair. It keeps its place, so a second
loop goes on where the first stopped; `seek` and `copy` work on it. The `do` form closes it afterwards.

`query` is an [`NFA`](@ref) or its text. `sources` and `targets` are each a vertex, a collection of
vertices, or `:` for all. `pairs` lists `source => target`, to be answered in that order, repeats
included; see [`pairplace`](@ref). A vertex is an id, or a name from [`namevertices!`](@ref).

# Options
- `mode`: `:shortest` or `:cheapest`.
- `pathmode`: `:walk`, `:trail`, `:acyclic` or `:simple`.
- `groups`: how many of each pair's least distances to keep, or `:all`. The default is 1.
- `walksperpair`: how many walks of each pair to keep, or `:all`, the default.
- `order`: `:sorted`, or `:any`, which is faster. In any order, read either walks or pairs, and not both.
- `maxlength`, `memorybudget` in bytes, `timeout` in seconds: limits.
- `cancel`: a [`CancelToken`](@ref).
- `progress(work)`: called about once for each millisecond of work. It may throw, to stop the query.
- `predicates`: pairs `name => (edge, from, to) -> Bool`; the label `name` then stands for the test.
- `vertexpredicates`: pairs `name => vertex -> Bool`, for vertex tests such as `@name`.
- `edgefilter(edge, from, to)`, `vertexfilter(vertex)`: what walks may use.
- `edgecost(edge, from, to)`: replaces the stored costs, for cheapest walks.
- `vertices`, `multiplicities`: whether to fill these fields of each walk.
- `bindings`: allow [`eachbinding`](@ref). Walks are then read one at a time, which is slower.
- `reusebuffers`: allocate no arrays. In return, a walk's arrays last only until the next is read.
"""
mutable struct Walks <: Owner
    handle::Handle
    batch::Batch
    deferred::Base.RefValue{Thrown}
    changed::Vector{UInt64}
    # `isempty` and Ctrl-C may leave a batch with nothing taken from it. These then stand in for
    # `batch.current`: the caller's pair, its place or 0, and whether it has yet been given out.
    pair::Union{VertexPair,Nothing}
    place::Int
    entered::Bool
    # What the library has moved past, but Ctrl-C has kept from reaching the caller.
    unread::Union{VertexPair,Delta,Vector{Binding},Nothing}
end

const Query = Union{NFA,AbstractString}

vertexof(::DB, vertex)::UInt64 = number(UInt64, vertex)

function vertexof(db::DB, name::AbstractString)::UInt64
    vertex = findvertex(db, name)
    vertex === nothing || return vertex
    throw(DSWError(:unknown_vertex, "no vertex is named $(repr(name)); give an id as an integer", nothing))
end

endpoints(::DB, ::Colon) = (UInt64[], typemax(Csize_t))
endpoints(db::DB, vertex::Union{AbstractString,Symbol}) = endpoints(db, (vertex,))
endpoints(::DB, vertices::Vector{UInt64}) = (vertices, Csize_t(length(vertices)))
endpoints(db::DB, vertices) = endpoints(db, vec(UInt64[vertexof(db, vertex) for vertex in vertices]))

function Walks(db::DB, query::Query, sources, targets; options...)
    (from, nfrom), (to, nto) = endpoints(db, sources), endpoints(db, targets)
    return start(db, query, false; options...) do graph, nfa, chosen, made
        @attempt dsw_enum_new_between(
            graph::Opaque, nfa::Opaque, from::Ids, nfrom::Csize_t, to::Ids, nto::Csize_t, chosen::Opaque, made::Made,
        )
    end
end

function Walks(db::DB, query::Query, pairs; options...)
    from, to = UInt64[], UInt64[]
    for pair in (pairs isa Pair ? (pairs,) : pairs)
        require(pair isa Union{Pair,Tuple{Any,Any}}, "give sources and targets, or a list of source => target")
        push!(from, vertexof(db, pair[1]))
        push!(to, vertexof(db, pair[2]))
    end
    return start(db, query, true; options...) do graph, nfa, chosen, made
        @attempt dsw_enum_new_pairs(
            graph::Opaque, nfa::Opaque, from::Ids, to::Ids, length(from)::Csize_t, chosen::Opaque, made::Made,
        )
    end
end

Walks(job::Function, db::DB, query::Query, ends...; options...) = closing(job, Walks(db, query, ends...; options...))

function start(construct::F, db::DB, text::AbstractString, listed::Bool; options...)::Walks where {F}
    return closing(nfa -> start(construct, db, nfa, listed; options...), NFA(text))
end

function start(
    construct::F, db::DB, nfa::NFA, listed::Bool; vertices::Bool = false, multiplicities::Bool = false,
    bindings::Bool = false, reusebuffers::Bool = false, order::Symbol = :sorted, settings...,
)::Walks where {F}
    made = Handle(@address(dsw_enum_free))
    closing(Options()) do options
        # The library gives a pattern's prefix only by setting options, so the pattern is parsed again.
        nfa.pattern === nothing || close(parsegql!(options, nfa.pattern))
        configure!(options; order = order, settings...)
        append!(append!(made.roots, db.handle.roots), options.handle.roots)
        hold(db) do graph
            borrow(nfa) do query
                borrow(chosen -> settle(() -> construct(graph, query, chosen, made), Ref{Thrown}(nothing)), options)
            end
        end
    end
    batch = Batch(
        wantsvertices = vertices, wantsmultiplicities = multiplicities, wantsplaces = listed, wantsbindings = bindings,
        anyorder = order === :any, reused = reusebuffers,
    )
    return Walks(made, batch, Ref{Thrown}(nothing), UInt64[], nothing, 0, false, nothing)
end

# Makes a call that may search, and so may run callbacks. Gives whether there was anything left to read.
search(job::F, walks::Walks) where {F} = hold(pointer -> settle(() -> job(pointer), walks.deferred), walks)

# As `search`, for a move that the library makes itself, after which the walks read ahead no longer
# come next. What `result` makes of the move is kept in `walks.unread` before Ctrl-C is let through.
function move!(job::F, walks::Walks, result::R = () -> nothing; entered::Bool = true)::Walks where {F,R}
    hold(walks) do pointer
        more = settle(() -> job(pointer), walks.deferred)
        clear!(walks.batch)
        walks.entered, walks.deferred[], walks.unread = entered, nothing, more ? result() : nothing
    end
    return walks
end

function Base.close(walks::Walks)::Nothing
    release(walks)
    walks.unread = nothing
    return clear!(walks.batch)
end

requirenodelta(walks::Walks)::Bool =
    require(!(walks.unread isa Delta), "Ctrl-C left a delta unread: go on with eachdelta, or seek")

@noinline function refill!(walks::Walks)::Bool
    requirenodelta(walks)
    batch = walks.batch
    walks.pair, walks.place = currentpair(walks), batch.wantsplaces ? placeorzero(walks) : 0
    walks.entered |= batch.current > 0
    return search(walks) do pointer
        outcome = readbatch!(batch, pointer)
        outcome === true && (walks.unread = nothing)
        outcome
    end
end

@inline function Base.iterate(walks::Walks, ::Nothing = nothing)
    isspent(walks.batch) && !refill!(walks) && return nothing
    return takerow!(walk -> (walk, nothing), walks.batch)
end

Base.IteratorSize(::Type{Walks}) = Base.SizeUnknown()
Base.eltype(::Type{Walks}) = Walk

# Without this, `isempty` and `zip` would drop a walk.
function Base.isdone(walks::Walks, ::Nothing = nothing)::Bool
    batch = walks.batch
    isspent(batch) && !(walks.unread isa Delta) || return false
    # In these cases, reading ahead would change what the next call gives. So a copy reads.
    if batch.wantsplaces || batch.wantsbindings || batch.anyorder || walks.unread !== nothing
        return closing(!refill!, copy(walks))
    end
    return !refill!(walks)
end

"Goes forward or back to the place that has `n` walks before it, over all pairs."
Base.seek(walks::Walks, n::Integer)::Walks =
    move!(w -> @attempt(dsw_enum_seek(w::Opaque, n::UInt64)), walks; entered = n > 0)

"Makes the walk after this one the next. It may come from another run of the same query."
function resumeafter!(walks::Walks, source::Integer, target::Integer, edges::AbstractVector)::Walks
    ids = column(UInt64, edges)
    return move!(walks) do w
        @attempt dsw_enum_resume_after(w::Opaque, source::UInt64, target::UInt64, ids::Ids, length(ids)::Csize_t)
    end
end

resumeafter!(walks::Walks, walk::Walk)::Walks = resumeafter!(walks, walk.source, walk.target, walk.edges)

"An enumerator at the same place that shares the search. Another task may read it."
function Base.copy(walks::Walks)::Walks
    made = Handle(@address(dsw_enum_free); roots = walks.handle.roots)
    @on walks dsw_enum_clone(made::Made)
    batch, unread = deepcopy(walks.batch), deepcopy(walks.unread)
    return Walks(made, batch, Ref{Thrown}(nothing), UInt64[], walks.pair, walks.place, walks.entered, unread)
end
