# What an enumerator gives, and how it prints.

const Slice = SubArray{UInt64,1,Vector{UInt64},Tuple{UnitRange{Int}},true}

"A view of `UInt64` ids that prints them in decimal."
struct IdVector <: DenseVector{UInt64}
    slice::Slice
end

Base.size(ids::IdVector) = size(ids.slice)
Base.IndexStyle(::Type{IdVector}) = IndexLinear()
Base.@propagate_inbounds Base.getindex(ids::IdVector, i::Int) = ids.slice[i]
Base.@propagate_inbounds Base.setindex!(ids::IdVector, id, i::Int) = setindex!(ids.slice, id, i)
Base.dataids(ids::IdVector) = Base.dataids(ids.slice)
Base.elsize(::Type{IdVector}) = sizeof(UInt64)
Base.unsafe_convert(::Type{Ptr{UInt64}}, ids::IdVector) = pointer(ids.slice)

function showids(io::IO, ids::AbstractVector{UInt64})::Nothing
    shown = get(io, :limit, false) && length(ids) > 40 ? Any[ids[1:20]; "…"; ids[end-19:end]] : ids
    return print(io, "[", join(shown, ", "), "]")
end

Base.show(io::IO, ids::IdVector) = showids(io, ids)
Base.show(io::IO, ::MIME"text/plain", ids::IdVector) = showids(io, ids)

"""
One answer: its `edges`, from `source` to `target`. `length(walk)` is their number, and `distance` is
that or, for cheapest walks, their cost. Reading `vertices` or `multiplicity` is an error unless the
query asks for them. A multiplicity of `typemax(UInt64)` stands for that many or more.
"""
struct Walk
    source::UInt64
    target::UInt64
    distance::UInt64
    edges::Slice
    # These are empty and 0 if the query did not ask for them.
    vertices::Slice
    multiplicity::UInt64
end

@noinline unasked(name::Symbol, option::Symbol) = refuse("to read walk.$name, give Walks the option $option = true")

@inline function Base.getproperty(walk::Walk, name::Symbol)
    value = getfield(walk, name)
    name === :vertices && isempty(value) && unasked(name, :vertices)
    name === :multiplicity && value == 0 && unasked(name, :multiplicities)
    return value isa Slice ? IdVector(value) : value
end

Base.length(walk::Walk)::Int = length(walk.edges)

Base.show(io::IO, walk::Walk) = print(io, "Walk(", walk.source, " => ", walk.target, ", ", walk.edges, ")")

fields(walk::Walk)::Tuple = ntuple(i -> getfield(walk, i), fieldcount(Walk))
Base.:(==)(a::Walk, b::Walk) = fields(a) == fields(b)
Base.hash(walk::Walk, seed::UInt) = hash(fields(walk), seed)

const VertexPair = NamedTuple{(:source, :target, :distance),NTuple{3,UInt64}}
const Delta = NamedTuple{(:prefix, :changed, :suffix),Tuple{Int,Vector{UInt64},Int}}
const Binding = NamedTuple{(:step, :backward),Tuple{Int,Bool}}

# These stay named tuples, so that tables and splatting take them. Each method covers only its exact type.
Base.show(io::IO, pair::VertexPair) =
    print(io, "(source = ", pair.source, ", target = ", pair.target, ", distance = ", pair.distance, ")")

function Base.show(io::IO, delta::Delta)
    print(io, "(prefix = ", delta.prefix, ", changed = ")
    showids(io, delta.changed)
    return print(io, ", suffix = ", delta.suffix, ")")
end
