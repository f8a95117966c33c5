# Running Julia functions from C, and carrying their exceptions round the library.

# Mutable, so that it has one address for C to keep.
mutable struct Context
    target::Any
end

function root!(roots::Vector{Any}, target)::Context
    push!(roots, Context(target))
    return roots[end]
end

const Thrown = Union{Some{Any},Nothing}

# Clones share their callbacks, so only the task tells whose call an exception belongs to.
const THROWN = :dsw_thrown

# Runs a callback, and lets Ctrl-C through while it does. No exception gets past it.
function guard(callback::F)::Int32 where {F}
    try
        return Int32(reenable_sigint(callback))
    catch exception
        # A call's first exception is the cause of any later one.
        get!(task_local_storage(), THROWN, Some{Any}(exception))
        return -1
    end
end

isinterrupt(thrown::Thrown)::Bool = thrown !== nothing && something(thrown) isa InterruptException

# As `check(run())`, for a call that may run callbacks. A batch that already holds walks succeeds, and
# the library leaves its failure to the next call; until then the exception is kept in `deferred`.
# Ctrl-C does not wait: it is thrown at once, and the library's later report of it is passed over.
function settle(run::F, deferred::Ref{Thrown})::Bool where {F}
    storage = task_local_storage()
    # This may be a query inside another's callback.
    outer = pop!(storage, THROWN, nothing)::Thrown
    outcome = run()::Outcome
    thrown = pop!(storage, THROWN, nothing)::Thrown
    outer === nothing || (storage[THROWN] = outer)
    if outcome isa Bool
        thrown === nothing || (deferred[] = thrown)
        return isinterrupt(thrown) ? throw(something(thrown)) : outcome
    end
    # A callback may lie behind any status: once its sink has failed, the library reports only that.
    if thrown === nothing && (outcome.status in (:callback, :cancelled) || !isinterrupt(deferred[]))
        thrown, deferred[] = deferred[], nothing
        isinterrupt(thrown) && return settle(run, deferred)
    end
    throw(something(thrown, outcome))
end

function answer!(out::Ptr{T}, value)::Int32 where {T}
    unsafe_store!(out, number(T, value))
    return 0
end

testedge(context::Context, edge::UInt64, from::UInt64, to::UInt64)::Int32 =
    guard(() -> context.target(edge, from, to)::Bool)

testvertex(context::Context, vertex::UInt64)::Int32 = guard(() -> context.target(vertex)::Bool)

pricestep(context::Context, edge::UInt64, from::UInt64, to::UInt64, cost::Ids)::Int32 =
    guard(() -> answer!(cost, wholecost(context.target(edge, from, to))))

# Every query has this callback, since it is also where Ctrl-C reaches a search.
function reportprogress(context::Context, work::UInt64)::Int32
    return guard() do
        context.target === nothing || context.target(Int(work))
        0
    end
end
