# Finding the library, calling it, and turning its failures into exceptions.

const LIBRARY = Ref(C_NULL)

function libraryfile()::String
    haskey(ENV, "DSW_LIBRARY") && return ENV["DSW_LIBRARY"]
    name = (Sys.iswindows() ? "dsw." : "libdsw.") * dlext
    known = Sys.which("pkg-config") !== nothing && success(`pkg-config --exists dsw`)
    return known ? joinpath(readchomp(`pkg-config --variable=libdir dsw`), name) : name
end

function __init__()::Nothing
    file = libraryfile()
    try
        LIBRARY[] = dlopen(file)
    catch cause
        error("cannot load $file: set DSW_LIBRARY to the dsw library's path. ", sprint(showerror, cause))
    end
    return nothing
end

# Before Julia 1.6, ccall needs the library's name as a constant; so each call site keeps an address.
macro address(name::Symbol)
    return :(lookup($(Ref(C_NULL)), $(QuoteNode(name))))
end

function lookup(cache::Ref{Ptr{Cvoid}}, name::Symbol)::Ptr{Cvoid}
    cache[] == C_NULL && (cache[] = dlsym(LIBRARY[], name))
    return cache[]
end

const Opaque = Ptr{Cvoid}
const Ids = Ptr{UInt64}

# `@attempt dsw_f(x::T, ...)` supplies the last argument, and gives an Outcome.
macro attempt(call::Expr)
    values = [esc(argument.args[1]) for argument in call.args[2:end]]
    types = [argument.args[2] for argument in call.args[2:end]]
    address = :(@address $(call.args[1]))
    return :(attempt(report -> ccall($address, Int32, ($(types...), Opaque), $(values...), report)))
end

# As @attempt, but holds Ctrl-C back, throws, and gives whether there was anything left to read.
macro call(call::Expr)
    return esc(:($check(disable_sigint(() -> @attempt $call))))
end

"The version of the C library that is running."
version()::VersionNumber = VersionNumber(unsafe_string(ccall(@address(dsw_version), Cstring, ())))

"""
A failure that the library reports. `status` is a `DSW_ERR_` name of `dsw.h` in lower case, such as
`:syntax` or `:unknown_vertex`. `offset` is the number of bytes before a syntax error, or `nothing`.
"""
struct DSWError <: Exception
    status::Symbol
    message::String
    offset::Union{Int,Nothing}
end

Base.showerror(io::IO, error::DSWError) = print(io, "DSWError(:", error.status, "): ", error.message)

const STATUSES = [
    :invalid_argument, :syntax, :unknown_vertex, :duplicate_edge, :buffer_too_small, :limit, :out_of_memory,
    :cancelled, :timeout, :memory_budget, :callback, :infinite, :overflow, :unsupported, :internal,
    :io, :bad_file,
]

# True for DSW_OK, false for DSW_DONE.
const Outcome = Union{Bool,DSWError}

# Ctrl-C must be held back while this runs, or it could jump over the library's frames.
function attempt(run::F)::Outcome where {F}
    report = ccall(@address(dsw_error_new), Opaque, ())
    report == C_NULL && throw(OutOfMemoryError())
    try
        status = run(report)
        status >= 0 && return status == 0
        message = unsafe_string(ccall(@address(dsw_error_message), Cstring, (Opaque,), report))
        offset = ccall(@address(dsw_error_offset), Csize_t, (Opaque,), report)
        return DSWError(get(STATUSES, -status, :unknown), message, offset == typemax(offset) ? nothing : offset)
    finally
        ccall(@address(dsw_error_free), Cvoid, (Opaque,), report)
    end
end

check(outcome::Outcome)::Bool = outcome isa Bool ? outcome : throw(outcome)

failedwith(outcome::Outcome, status::Symbol)::Bool = outcome isa DSWError && outcome.status === status

refuse(message::String) = throw(DSWError(:invalid_argument, message, nothing))

require(holds::Bool, message::String)::Bool = holds || refuse(message)

# Grows `scratch` until `read(scratch, capacity)` succeeds. That sets `size` to what it wrote, or needs.
function readinto!(read::F, scratch::Vector, size::Ref{Csize_t})::Outcome where {F}
    while true
        outcome = read(scratch, length(scratch))
        failedwith(outcome, :buffer_too_small) || return outcome
        resize!(scratch, size[])
    end
end
