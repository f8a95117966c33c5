# Tries every sequence of 1 to 4 arcs from vertex 0, and lists the legal ones as (target, cost, edges).
function naivepaths(arcs, pathmode, edges = Int[], vertices = [0], cost = 0)
    legal = (
        walk = true, trail = allunique(edges), acyclic = allunique(vertices),
        simple = allunique(vertices[2:end]) && allunique(vertices[1:end-1]),
    )
    paths = !isempty(edges) && legal[pathmode] ? [(vertices[end], cost, edges)] : Tuple{Int,Int,Vector{Int}}[]
    for (id, (source, target, price)) in enumerate(arcs)
        length(edges) < 4 && source == vertices[end] || continue
        append!(paths, naivepaths(arcs, pathmode, [edges; id], [vertices; target], cost + price))
    end
    return paths
end

function matchesanaivesearch(seed)
    random, builder = MersenneTwister(seed), addvertex!(DBBuilder(), 0)
    arcs = [(rand(random, 0:3), rand(random, 0:3), rand(random, 1:3)) for _ in 1:9]
    foreach(id -> addedge!(builder, id, arcs[id][1], arcs[id][2]; cost = arcs[id][3]), 1:9)
    pathmode, groups = (:walk, :trail, :acyclic, :simple)[1+seed%4], (1, 2, :all)[1+seed%3]
    paths = naivepaths(arcs, pathmode)
    rank(path) = length(Set(other[2] for other in paths if other[1] == path[1] && other[2] <= path[2]))
    walks = Walks(finish!(builder), ".+", 0, :; mode = :cheapest, pathmode = pathmode, groups = groups, maxlength = 4)
    twin = copy(walks)
    found = [(Int(walk.target), Int(walk.distance), Int.(walk.edges)) for walk in walks]
    # Each pair comes once, though the walks read ahead lie in several of its groups.
    pairs = [(first(twin); (pair.target, pair.distance)) for pair in eachpair(twin)]
    return sort(found) == sort(filter(path -> groups === :all || rank(path) <= groups, paths)) &&
           sort(pairs) == sort(unique([path[1:2] for path in paths if rank(path) == 1]))
end

@testset "path modes and groups match a naive search" begin
    @test filter(!matchesanaivesearch, 1:120) == []
    @test status(() -> ask(bank(), "h", alix, bob; pathmode = :path)) == :invalid_argument
    @test status(() -> ask(bank(), "h", alix, bob; groups = :any)) == :invalid_argument
end

@testset "a pattern brings its prefix" begin
    count(pattern; options...) = length(rest(Walks(bank(), parsegql(pattern), alix, bob; options...)))
    @test count("ALL SHORTEST ()-[:h|s]->+()") == 1
    @test count("SHORTEST 2 GROUPS ()-[:h|s]->+()") == count("()-->{1,3}()") == 5
    @test count("MATCH p = TRAIL ()-[:h|s]->+()") == count("SHORTEST 3 ()-->+()"; walksperpair = :all) == 7
    @test count("SHORTEST 3 ()-->+()") == 3
    syntax = thrown(() -> parsegql("ANY (a WHERE a.x)-->()"))
    @test (syntax.status, syntax.offset) == (:syntax, 7)
end

@testset "bindings" begin
    walks = Walks(bank(), BANK_QUERY, alix, bob; bindings = true)
    steps() = (isempty(walks); sort([[edge.step for edge in binding] for binding in eachbinding(walks)]))
    @test [steps() for _ in walks] ==
          [[[1, 2, 3], [2, 4, 3]], [[1, 1, 2], [2, 3, 3], [2, 3, 4]], [[1, 1, 2]], [[1, 2, 3], [1, 2, 4]]]
    back = Walks(bank(), "h/^s", alix, dan; bindings = true)
    @test status(() -> collect(eachbinding(back))) == :invalid_argument
    first(back)
    @test !isempty(eachbinding(back))
    @test collect(eachbinding(back)) == [[(step = 1, backward = false), (step = 2, backward = true)]]
    @test isempty(eachbinding(back))
    @test status(() -> collect(eachbinding(Walks(bank(), "h", alix, dan)))) == :invalid_argument
end
