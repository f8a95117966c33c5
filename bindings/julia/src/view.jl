# A database that searches the host's own arrays in place.

"""
    ViewBlock(A::SparseMatrixCSC; label, kind = :directed, costs, arrays...)
    ViewBlock(; label, kind = :directed, forward, backward)

A set of edges for [`viewdb`](@ref), all of which carry `label` if it is given. `kind` is `:directed`,
`:undirected` (each edge is listed once) or `:symmetric` (each is undirected, and listed at both ends).

Each stored entry `A[i, j]` is an edge from `i` to `j`, unless it is `false`. Integer entries are the
costs. For other entries, give `costs` for `nonzeros(A)`, or `nothing` to make each cost 1.

`forward` and `backward` are named tuples of compressed sparse rows, with a row for each source and
for each target. Give either or both. All but the first two of these arrays are optional:

- `offsets`, `neighbours`: as `colptr` and `rowval`, with 32 or 64 bits.
- `edgeids`: without it, an edge's id is its position, counted on through the blocks.
- `labels`: indices into `labelnames`, one for each edge, or as `labeloffsets` divides them.
- `costs`, and `deleted`, which is true where an edge is absent.
- `positions`, for `backward`: each edge's position in `forward`, whose other arrays it then shares.
"""
Base.@kwdef struct ViewBlock
    label::Union{AbstractString,Nothing} = nothing
    kind::Symbol = :directed
    forward::NamedTuple = NamedTuple()
    backward::NamedTuple = NamedTuple()
end

stored(A::SparseMatrixCSC)::AbstractVector = view(nonzeros(A), 1:nnz(A))

defaultcosts(A::SparseMatrixCSC{<:Integer})::Column = stored(A)
defaultcosts(::SparseMatrixCSC{Bool})::Column = nothing
defaultcosts(A::SparseMatrixCSC)::Column = refuse(
    "$(eltype(A)) entries cannot be costs: give ViewBlock(A; costs = scalecosts(nonzeros(A), decimals)), " *
    "or costs = nothing",
)

function ViewBlock(
    A::SparseMatrixCSC; label = nothing, kind::Symbol = :directed, costs::Column = defaultcosts(A),
    deleted::Column = nothing, arrays...,
)
    require(size(A, 1) == size(A, 2), "the matrix is not square")
    if eltype(A) === Bool && !all(stored(A))
        deleted = (something(deleted, false) .!= 0) .| .!stored(A)
    end
    # A column of the matrix lists the edges that enter a vertex.
    rows = (; offsets = A.colptr, neighbours = view(rowvals(A), 1:nnz(A)), costs = costs, deleted = deleted, arrays...)
    return ViewBlock(label, kind, NamedTuple(), rows)
end

asblock(block::ViewBlock)::ViewBlock = block
asblock(A::SparseMatrixCSC)::ViewBlock = ViewBlock(A)
asblock((label, A)::Pair{<:AbstractString,<:SparseMatrixCSC})::ViewBlock = ViewBlock(A; label = label)
asblock(other) = refuse("a block is a SparseMatrixCSC, label => matrix or a ViewBlock, and not a $(typeof(other))")

const VIEW_ONE_BASED, VIEW_FORWARD_ONLY, VIEW_UNCHECKED = 1, 2, 4

# In the order of their numbers in dsw.h.
const BLOCK_KINDS = (:directed, :undirected, :symmetric)
const ARRAYS = (:offsets, :neighbours, :edgeids, :labels, :labeloffsets, :costs, :deleted, :positions)

const Element = Union{Bool,UInt8,UInt16,UInt32,UInt64,Int32,Int64}
const Contiguous{T} = Union{Vector{T},SubArray{T,1,Vector{T},Tuple{UnitRange{Int}},true}}

# Gives the address, length and dsw_type of `items`, and keeps that memory alive through `roots`.
function pin!(roots::Vector{Any}, items::Contiguous{T})::Tuple{Opaque,Int,Int32} where {T<:Element}
    # Resizing a vector may free its memory. A second array on that memory prevents it: from Julia 1.11
    # by keeping the old memory, and before that by making the resizing fail.
    push!(roots, reshape(parent(items), :, 1))
    return (pointer(items), length(items), T <: Signed ? -sizeof(T) : sizeof(T))
end

pin!(roots::Vector{Any}, bits::BitVector) = (pin!(roots, bits.chunks)[1], length(bits), Int32(0))

pin!(roots::Vector{Any}, items::AbstractVector) =
    pin!(roots, eltype(items) <: Element ? collect(items) : column(UInt64, items))

struct ViewBuilder <: Owner
    handle::Handle
end

function addblock!(builder::ViewBuilder, block::ViewBlock)::Nothing
    kind = numberin(BLOCK_KINDS, block.kind, "a block's kind")
    @on builder dsw_view_builder_add_block(kind::Int32, something(block.label, C_NULL)::Cstring)
    for (direction, rows) in (0 => block.forward, 1 => block.backward), (name, items) in pairs(rows)
        array = numberin(ARRAYS, name, "a block's array")
        items === nothing && continue
        whole = name === :costs && !(eltype(items) <: Integer) ? costcolumn(items) : items
        values, count, type = pin!(builder.handle.roots, whole)
        @on builder dsw_view_builder_set_array(
            direction::Int32, array::Int32, values::Opaque, count::Csize_t, type::Int32,
        )
    end
    return nothing
end

function setvertexlabels!(builder::ViewBuilder, vertices::Integer, labels::AbstractVector, offsets::Column)::Nothing
    values, count, type = pin!(builder.handle.roots, labels)
    starts, size, starttype = offsets === nothing ? (C_NULL, vertices + 1, type) : pin!(builder.handle.roots, offsets)
    require(size == vertices + 1, "there must be one more vertex label offset than vertices")
    require(starttype == type, "the vertex labels and their offsets must have one type")
    @on builder dsw_view_builder_set_vertex_labels(starts::Opaque, values::Opaque, count::Csize_t, type::Int32)
    return nothing
end

rowcount(block::ViewBlock)::Int = maximum(rows -> length(get(rows, :offsets, 0)) - 1, (block.forward, block.backward))

"""
    viewdb(blocks...; options...)

A graph that searches the caller's arrays in place. Each block is a `SparseMatrixCSC`, a pair
`label => matrix`, or a [`ViewBlock`](@ref). Vertices and positions count from 1.

The graph keeps the arrays alive, and they must not change. Vectors of `Bool`, `Int32`, `Int64` and
unsigned integers are never copied, and nor are `BitVector`s; other arrays are.

# Options
- `vertices`: how many there are; by default, as many as the longest block has rows.
- `labelnames`: the names that every array of labels indexes.
- `vertexlabels`: one label for each vertex, or as `vertexlabeloffsets` divides them.
- `costdecimals`: recorded for [`costdecimals`](@ref).
- `forwardonly`: go without the backward rows that are otherwise built for a block that lacks them.
- `check`: if false, skip the pass that checks the arrays, unless rows must be built from them. Bad
  ones may then give a wrong answer.
"""
function viewdb(
    given...; vertices::Union{Integer,Nothing} = nothing, labelnames = (), vertexlabels::Column = nothing,
    vertexlabeloffsets::Column = nothing, costdecimals::Integer = 0, forwardonly::Bool = false, check::Bool = true,
)::DB
    require(allunique(labelnames), "labelnames has a name twice")
    require(vertexlabels !== nothing || vertexlabeloffsets === nothing, "vertexlabeloffsets needs vertexlabels")
    blocks = ViewBlock[asblock(block) for block in given]
    count = something(vertices, foldl(max, rowcount.(blocks); init = 0))
    flags = VIEW_ONE_BASED | (forwardonly ? VIEW_FORWARD_ONLY : 0) | (check ? 0 : VIEW_UNCHECKED)
    handle = Handle(@address(dsw_view_builder_free))
    @call dsw_view_builder_new(count::UInt64, flags::UInt32, C_NULL::Opaque, C_NULL::Opaque, handle::Made)
    return closing(ViewBuilder(handle)) do builder
        for name in labelnames
            @on builder dsw_view_builder_label(name::Cstring, Ref{UInt32}(0)::Ref{UInt32})
        end
        foreach(block -> addblock!(builder, block), blocks)
        vertexlabels === nothing || setvertexlabels!(builder, count, vertexlabels, vertexlabeloffsets)
        @on builder dsw_view_builder_set_cost_decimals(costdecimals::UInt32)
        made = dbhandle(handle.roots)
        @on builder dsw_view_builder_finish(made::Made)
        DB(made)
    end
end
