"Stops the queries that were given it as `cancel`; see [`cancel!`](@ref)."
struct CancelToken <: Owner
    handle::Handle
end

function CancelToken()
    make() = ccall(@address(dsw_cancel_token_new), Opaque, ())
    return CancelToken(Handle(make, @address(dsw_cancel_token_free); shared = true))
end

"Makes the token's queries throw a `DSWError` with status `:cancelled`. Any thread may call it."
cancel!(token::CancelToken)::Nothing = hold(t -> ccall(@address(dsw_cancel_token_fire), Cvoid, (Opaque,), t), token)

"Lets the token's queries go on from where they were."
reset!(token::CancelToken)::Nothing = hold(t -> ccall(@address(dsw_cancel_token_reset), Cvoid, (Opaque,), t), token)

struct Options <: Owner
    handle::Handle
end

Options() = Options(Handle(() -> ccall(@address(dsw_options_new), Opaque, ()), @address(dsw_options_free)))

const Choice = Union{Symbol,Nothing}
const Limit = Union{Integer,Nothing}

# An option that is `nothing` keeps its default, or what a GQL pattern has set.
function configure!(
    options::Options; mode::Choice = nothing, pathmode::Choice = nothing, order::Symbol = :sorted,
    groups::Union{Limit,Symbol} = nothing, walksperpair::Union{Limit,Symbol} = nothing, maxlength::Limit = nothing,
    memorybudget::Limit = nothing, timeout::Real = Inf, cancel::Union{CancelToken,Nothing} = nothing,
    predicates = (), vertexpredicates = (), edgefilter = nothing, vertexfilter = nothing, edgecost = nothing,
    progress = nothing,
)::Nothing
    if mode !== nothing
        @on options dsw_options_set_mode(numberin((:shortest, :cheapest), mode, "the mode")::Int32)
    end
    if pathmode !== nothing
        choice = numberin((:walk, :trail, :acyclic, :simple), pathmode, "the path mode")
        @on options dsw_options_set_path_mode(choice::Int32)
    end
    order === :sorted || @on options dsw_options_set_order(numberin((:sorted, :any), order, "the order")::Int32)
    groups === nothing || @on options dsw_options_set_groups(limit(groups)::UInt64)
    walksperpair === nothing || @on options dsw_options_set_walks_per_pair(limit(walksperpair)::UInt64)
    maxlength === nothing || @on options dsw_options_set_max_length(maxlength::UInt64)
    memorybudget === nothing || @on options dsw_options_set_memory_budget(memorybudget::UInt64)
    timeout >= 1e12 || @on options dsw_options_set_timeout_us(round(UInt64, max(timeout, 0) * 1e6)::UInt64)
    cancel === nothing || hold(token -> @on(options, dsw_options_set_cancel_token(token::Opaque)), cancel)
    setcallbacks!(options, predicates, vertexpredicates, edgefilter, vertexfilter, edgecost, progress)
    return nothing
end

limit(count::Integer)::UInt64 = count
limit(word::Symbol)::UInt64 = word === :all ? typemax(UInt64) : refuse("a limit is a number or :all, not $(repr(word))")

named(tests) = tests isa Pair ? (tests,) : tests

function setcallbacks!(
    options::Options, predicates, vertexpredicates, edgefilter, vertexfilter, edgecost, progress,
)::Nothing
    @nospecialize predicates vertexpredicates edgefilter vertexfilter edgecost progress
    edgetest = @cfunction(testedge, Int32, (Ref{Context}, UInt64, UInt64, UInt64))
    vertextest = @cfunction(testvertex, Int32, (Ref{Context}, UInt64))
    cost = @cfunction(pricestep, Int32, (Ref{Context}, UInt64, UInt64, UInt64, Ids))
    report = @cfunction(reportprogress, Int32, (Ref{Context}, UInt64))
    keep(callback)::Opaque = pointer_from_objref(root!(options.handle.roots, callback))
    @on options dsw_options_set_progress(report::Opaque, keep(progress)::Opaque, C_NULL::Opaque)
    for (name, test) in named(predicates)
        @on options dsw_options_set_predicate(name::Cstring, edgetest::Opaque, keep(test)::Opaque, C_NULL::Opaque)
    end
    for (name, test) in named(vertexpredicates)
        @on options dsw_options_set_vertex_predicate(
            name::Cstring, vertextest::Opaque, keep(test)::Opaque, C_NULL::Opaque,
        )
    end
    if edgefilter !== nothing
        @on options dsw_options_set_edge_filter(edgetest::Opaque, keep(edgefilter)::Opaque, C_NULL::Opaque)
    end
    if vertexfilter !== nothing
        @on options dsw_options_set_vertex_filter(vertextest::Opaque, keep(vertexfilter)::Opaque, C_NULL::Opaque)
    end
    if edgecost !== nothing
        @on options dsw_options_set_edge_cost(cost::Opaque, keep(edgecost)::Opaque, C_NULL::Opaque)
    end
    return nothing
end
