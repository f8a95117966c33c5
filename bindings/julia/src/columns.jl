# Turning the caller's values into the numbers and arrays that dsw.h takes.

const Column = Union{AbstractVector,Nothing}

# An id or a label's number. Julia would convert '1' to 49 and `true` to 1, which no caller means.
number(::Type{T}, item) where {T} = convert(T, item)::T
number(::Type, item::Union{AbstractChar,AbstractString,Symbol,Bool}) =
    refuse("expected an integer, but got the $(typeof(item)) $(repr(item))")

column(::Type{T}, items) where {T} = items isa Vector{T} ? items : T[number(T, item) for item in items]
column(::Type{T}, text::AbstractString) where {T} = number(T, text)
column(::Type, ::Nothing) = C_NULL

# The number that dsw.h gives a choice, where `choices` are in the order of their numbers.
function numberin(choices::Tuple, choice::Symbol, what::String)::Int32
    index = findfirst(==(choice), choices)
    index === nothing && refuse("$what is one of $(join(repr.(choices), ", ")), and not $(repr(choice))")
    return index - 1
end

wholecost(cost)::UInt64 = number(UInt64, cost)

function wholecost(cost::Real)::UInt64
    isinteger(cost) || refuse("the cost $cost is not a whole number: round fractional costs with scalecosts")
    return cost
end

costcolumn(costs::AbstractVector)::Vector{UInt64} =
    costs isa Vector{UInt64} ? costs : UInt64[wholecost(cost) for cost in costs]
costcolumn(::Nothing) = C_NULL

# The columns as dsw.h wants them, checked so that C cannot read past the end of one.
# `numberof` gives the number of a label that is given by name.
function edgecolumns(
    numberof::F, sources::AbstractVector, targets::AbstractVector, labels::AbstractVector, edges::Column, costs::Column,
)::NamedTuple where {F}
    count = length(sources)
    fits(items::Column)::Bool = items === nothing || length(items) == count
    require(all(fits, (targets, labels, edges, costs)), "the columns differ in length")
    offsets, flat = C_NULL, labels
    if !(eltype(labels) <: Integer)
        offsets, flat = Csize_t[0], UInt32[]
        for set in labels
            for label in (set isa Union{AbstractString,Symbol} ? (set,) : set)
                push!(flat, label isa AbstractString ? numberof(label) : number(UInt32, label))
            end
            push!(offsets, length(flat))
        end
    end
    return (
        count = count, edges = column(UInt64, edges), sources = column(UInt64, sources),
        targets = column(UInt64, targets), offsets = offsets, labels = column(UInt32, flat), costs = costcolumn(costs),
    )
end

"Rounds fractional costs to whole units of `10^-decimals`. `edges` gives the ids to name in an error."
function scalecosts(costs::AbstractVector{<:Real}, decimals::Integer; edges::Column = nothing)::Vector{UInt64}
    require(edges === nothing || length(edges) == length(costs), "the columns differ in length")
    ids, fractions, scaled = column(UInt64, edges), convert(Vector{Float64}, costs), zeros(UInt64, length(costs))
    @call dsw_scale_costs(length(costs)::Csize_t, ids::Ids, fractions::Ptr{Float64}, decimals::UInt32, scaled::Ids)
    return scaled
end
