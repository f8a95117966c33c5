"""
    NFA(expression)

A query, such as `NFA("knows+/^owns")`. It names labels by text, so it serves any database.
"""
struct NFA <: Owner
    handle::Handle
    # The text given to `parsegql`, whose prefix sets each query's options.
    pattern::Union{String,Nothing}
end

nfahandle()::Handle = Handle(@address(dsw_nfa_free); shared = true)

function NFA(expression::AbstractString)
    made = nfahandle()
    @call dsw_nfa_parse(expression::Cstring, made::Made)
    return NFA(made, nothing)
end

"""
    parsegql(pattern)

The [`NFA`](@ref) of a GQL or Cypher path pattern, such as `"ANY SHORTEST TRAIL (:Person)-[:knows]->+()"`.
Its selector and path mode hold in every query of it, unless that query's own options replace them. As
in GQL, a pattern with no prefix asks for all walks.
"""
parsegql(pattern::AbstractString)::NFA = closing(options -> parsegql!(options, String(pattern)), Options())

function parsegql!(options::Owner, pattern::String)::NFA
    made = nfahandle()
    hold(chosen -> @call(dsw_nfa_parse_gql(pattern::Cstring, chosen::Opaque, made::Made)), options)
    return NFA(made, pattern)
end

"""
    NFABuilder(n)

Collects an automaton with the states `1:n`.
"""
struct NFABuilder <: Owner
    handle::Handle
    states::Int
end

function NFABuilder(states::Integer)
    make() = ccall(@address(dsw_nfa_builder_new), Opaque, (UInt32,), states)
    return NFABuilder(Handle(make, @address(dsw_nfa_builder_free)), states)
end

function fromzero(builder::NFABuilder, state::Integer)::UInt32
    1 <= state <= builder.states || require(false, "state $state is not in 1:$(builder.states)")
    return state - 1
end

"Adds a transition that takes an edge that carries `label` or, if that is `:any`, any edge."
function addtransition!(
    builder::NFABuilder, from::Integer, label::Union{AbstractString,Symbol}, to::Integer; backward::Bool = false,
)::NFABuilder
    tail, head = fromzero(builder, from), fromzero(builder, to)
    if label isa Symbol
        require(label === :any, "a transition's label is a string or :any")
        @on builder dsw_nfa_builder_add_any_transition(tail::UInt32, backward::Int32, head::UInt32)
    else
        @on builder dsw_nfa_builder_add_directed_transition(tail::UInt32, label::Cstring, backward::Int32, head::UInt32)
    end
    return builder
end

"Adds a transition that takes an edge whose labels satisfy `formula`, such as `a&!b`."
function addformula!(
    builder::NFABuilder, from::Integer, formula::AbstractString, to::Integer; backward::Bool = false,
)::NFABuilder
    tail, head = fromzero(builder, from), fromzero(builder, to)
    @on builder dsw_nfa_builder_add_formula_transition(tail::UInt32, formula::Cstring, backward::Int32, head::UInt32)
    return builder
end

"Adds a move that takes no edge, and is open only at a vertex whose labels satisfy `formula`."
function addvertextest!(builder::NFABuilder, from::Integer, formula::AbstractString, to::Integer)::NFABuilder
    tail, head = fromzero(builder, from), fromzero(builder, to)
    @on builder dsw_nfa_builder_add_vertex_test(tail::UInt32, formula::Cstring, head::UInt32)
    return builder
end

"Adds a move that takes no edge."
function addepsilon!(builder::NFABuilder, from::Integer, to::Integer)::NFABuilder
    @on builder dsw_nfa_builder_add_epsilon(fromzero(builder, from)::UInt32, fromzero(builder, to)::UInt32)
    return builder
end

"Makes `state` one of the initial states."
function setinitial!(builder::NFABuilder, state::Integer)::NFABuilder
    @on builder dsw_nfa_builder_set_initial(fromzero(builder, state)::UInt32)
    return builder
end

"Makes `state` one of the final states."
function setfinal!(builder::NFABuilder, state::Integer)::NFABuilder
    @on builder dsw_nfa_builder_set_final(fromzero(builder, state)::UInt32)
    return builder
end

function finish!(builder::NFABuilder)::NFA
    made = nfahandle()
    @on builder dsw_nfa_builder_finish(made::Made)
    return NFA(made, nothing)
end
