using DSW, Random, SparseArrays, Test

const alix, bob, cassie, dan, eve = 0:4
const BANK_QUERY = "h*/s/(h|s)*"

function bank()
    builder = DBBuilder()
    h, s = label!(builder, "h"), label!(builder, "s")
    sources = [alix, alix, dan, dan, cassie, cassie, cassie, eve]
    targets = [cassie, dan, cassie, eve, eve, eve, bob, bob]
    return finish!(addedges!(builder, sources, targets, [h, (h, s), s, h, [h], s, h, [h, s]]; edges = 1:8))
end

# In a ladder, edges 2i and 2i + 1, labelled a, lead from vertex i to vertex i + 1.
function ladder(steps)
    builder, sources = DBBuilder(), (0:2steps-1) .÷ 2
    return finish!(addedges!(builder, sources, sources .+ 1, fill(label!(builder, "a"), 2steps)))
end

# Walk n of those from vertex 0 to `target`.
ladderwalk(target, n) = [2step + (n >> step) & 1 for step in 0:target-1]

# From vertex 0 of a ladder to all others, walk number place - 2 leads to this vertex.
targetof(place) = ndigits(place; base = 2) - 1

function ladderstore(steps; overrides...)
    function edges(request, sink)
        for i in filter(<(steps), request.vertices .- request.backward)
            costs = request.costs ? [2, 1] : nothing
            addedges!(sink, [i, i], [i + 1, i + 1], [5, 5]; edges = [2i, 2i + 1], costs = costs)
        end
    end
    return hostdb(;
        findlabel = name -> name == "a" ? 5 : nothing, outgoing = edges, incoming = edges, hasvertex = <=(steps),
        listvertices = sink -> addvertices!(sink, 0:steps), estimate = request -> length(request.vertices),
        overrides...,
    )
end

rest(walks) = [walk.edges for walk in walks]
ask(db, expression, sources, targets; options...) = rest(Walks(db, NFA(expression), sources, targets; options...))

function thrown(job)
    try
        job()
    catch exception
        return exception
    end
    error("nothing was thrown")
end

status(job) = (thrown(job)::DSWError).status

const FILES = [
    "modes.jl", "position.jl", "callbacks.jl", "lifetime.jl", "examples.jl", "habits.jl", "interrupts.jl", "stores.jl",
    "pairs.jl", "paths.jl", "manual.jl",
]

@testset "DSW" begin
    for file in (isempty(ARGS) ? FILES : ARGS)
        include(file)
    end
end
