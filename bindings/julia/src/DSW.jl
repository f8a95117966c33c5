"""
Streams every shortest walk that matches a regular path query, exactly once.

It wraps the C library, whose header `dsw.h` states each call's cost. A failed call throws a
[`DSWError`](@ref), or what a callback threw, and loses nothing; nor does Ctrl-C. Values may be closed
in any order, or left to the garbage collector. A `DB`, an `NFA` and a `CancelToken` serve any number
of tasks at once; other values serve one.
"""
module DSW

using Libdl
using SparseArrays: SparseMatrixCSC, nnz, nonzeros, rowvals

export DSWError, DB, DBBuilder, NFA, NFABuilder, CancelToken, Walk, Walks
export label!, addvertex!, addedge!, addedges!, addvertices!, finish!, scalecosts, hostdb
export addtransition!, addepsilon!, setinitial!, setfinal!, cancel!, reset!
export nextpair!, currentpair, eachpair, eachdelta, resumeafter!, countwalks, edgeset, stats
export namevertices!, nameedges!, vertexname, edgename, findvertex, findedge
export vertexcount, edgecount, edgeinfo, labelnames, costdecimals
export savedb, opendb, viewdb, ViewBlock, releasescratch!
export parsegql, addformula!, addvertextest!, pairplace, eachbinding, unknownlabels

include("library.jl")
include("handle.jl")
include("columns.jl")
include("db.jl")
include("builder.jl")
include("view.jl")
include("nfa.jl")
include("callbacks.jl")
include("host.jl")
include("options.jl")
include("walk.jl")
include("batch.jl")
include("walks.jl")
include("readers.jl")
include("totals.jl")

end
