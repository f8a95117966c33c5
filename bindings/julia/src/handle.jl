# Owning the library's handles.

const CLOSED = typemin(Int) ÷ 2

mutable struct Handle
    pointer::Opaque
    free::Opaque
    shared::Bool
    # How many calls are using it, or about CLOSED.
    users::Threads.Atomic{Int}
    # The callbacks and arrays that the library may reach through it. Freeing uses none, so any order is safe.
    roots::Vector{Any}

    # The handle starts empty, and is given to the call that makes the pointer. So Ctrl-C cannot leak one.
    function Handle(free::Opaque; shared::Bool = false, roots::Vector{Any} = [])
        return finalizer(tryfree, new(C_NULL, free, shared, Threads.Atomic{Int}(0), roots))
    end
end

const Made = Ptr{Opaque}

Base.unsafe_convert(::Type{Made}, handle::Handle)::Made = pointer_from_objref(handle)

# For the constructors that return their pointer.
function Handle(make::Function, free::Opaque; shared::Bool = false)
    handle = Handle(free; shared = shared)
    disable_sigint(() -> handle.pointer = make())
    handle.pointer == C_NULL && throw(OutOfMemoryError())
    return handle
end

function tryfree(handle::Handle)::Bool
    return disable_sigint() do
        users = Threads.atomic_cas!(handle.users, 0, CLOSED)
        users == 0 && ccall(handle.free, Cvoid, (Opaque,), handle.pointer)
        users <= 0
    end
end

abstract type Owner end

const IN_USE = "the value is in use by another task, or by the call that runs this callback"

function release(owner::Owner)::Nothing
    require(tryfree(owner.handle), IN_USE)
    return nothing
end

"Frees the value now, instead of when it is collected. What was made from it lives on."
Base.close(owner::Owner)::Nothing = release(owner)

# The `do` form of a constructor.
function closing(job::F, owner::Owner) where {F}
    try
        return job(owner)
    finally
        close(owner)
    end
end

Base.show(io::IO, owner::Owner) = print(io, typeof(owner), owner.handle.users[] < 0 ? "(closed)" : "(…)")

# A second Handle would free the pointer twice.
Base.deepcopy_internal(::Handle, ::IdDict) = require(false, "a value that owns a handle cannot be deep-copied")

# Keeps the handle and its roots alive and open while `job` has the pointer.
function borrow(job::F, owner::Owner) where {F}
    handle = owner.handle
    others = Threads.atomic_add!(handle.users, 1)
    try
        require(others >= 0, "the value is closed")
        require(others == 0 || handle.shared, IN_USE)
        return GC.@preserve handle job(handle.pointer)
    finally
        Threads.atomic_sub!(handle.users, 1)
    end
end

# As `borrow`, and holds Ctrl-C back until `job` ends. A callback lets it through again by undoing one
# hold, so a call that may run callbacks holds one owner and only borrows the others.
hold(job::F, owner::Owner) where {F} = disable_sigint(() -> borrow(job, owner))

# `@on owner dsw_f(x::T, ...)` is @call with the owner's pointer as the first argument.
macro on(owner, call::Expr)
    held = Expr(:call, call.args[1], :(held::Opaque), call.args[2:end]...)
    return esc(:($check($hold(held -> @attempt($held), $owner))))
end
