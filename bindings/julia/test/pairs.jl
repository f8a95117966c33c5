function keepsitsplace(seed, db)
    random = MersenneTwister(seed)
    # Neighbours are often the same pair, and target 0 has no walk.
    targets = repeat(rand(random, 0:4, 12); inner = 2)
    after(place) = something(findnext(>(0), targets, place + 1), 0)
    walks, place, read = Walks(db, "a+", 0 .=> targets), 0, 0
    while true
        move = rand(random, 1:8)
        move == 1 && (walks = copy(walks))
        spent = place == 0 || read == 2^targets[place]
        move == 2 && isempty(walks) != (spent && after(place) == 0) && return false
        (move == 3 || spent) && ((place, read) = (after(place), 0))
        if move == 3
            pair = nextpair!(walks)
            place == 0 && return pair === nothing
            pair.target == targets[place] || return false
        else
            place == 0 && return iterate(walks) === nothing
            first(walks).edges == ladderwalk(targets[place], read) || return false
            read += 1
        end
        pairplace(walks) == place || return false
    end
end

@testset "a list of pairs" begin
    @test filter(seed -> !keepsitsplace(seed, ladder(5)), 1:100) == []
    @test Walks(rest, bank(), "h+", [(eve, bob), alix => bob]) == [[8], [1, 7]]
    @test rest(Walks(bank(), "h+", alix => bob)) == [[1, 7]] && isempty(Walks(bank(), "h+", []))
    @test status(() -> Walks(bank(), "h+", [alix, bob])) == :invalid_argument
    @test status(() -> Walks(bank(), "h+", [alix => 99])) == :unknown_vertex
    @test status(() -> pairplace(Walks(bank(), "h+", alix, bob))) == :invalid_argument
end

@testset "any order" begin
    @test sort(ask(ladder(6), "a+", 0, :; order = :any)) == sort(ask(ladder(6), "a+", 0, :))
    walks = Walks(ladder(6), "a+", 0, :; order = :any)
    @test !isempty(walks) && sort([pair.target for pair in eachpair(copy(walks))]) == 1:6
    @test status(() -> (first(walks); nextpair!(walks))) == :unsupported
    @test status(() -> ask(bank(), "h", alix, bob; order = :none)) == :invalid_argument
end

@testset "vertex tests on every store" begin
    builder = addedges!(DBBuilder(), [1, 2], [2, 3], ["a", "a"]; edges = 1:2)
    built = finish!(addvertex!(addvertex!(builder, 2, "Hub"), 3, "Hub", "Shut"))
    viewed = viewdb(
        "a" => sparse([1, 2], [2, 3], true, 3, 3);
        labelnames = ["Hub", "Shut"], vertexlabels = [1, 1, 2], vertexlabeloffsets = [1, 1, 2, 4],
    )
    function edges(request, sink)
        from = filter(<(3), request.vertices)
        addedges!(sink, from, from .+ 1, fill(0, length(from)); edges = from)
    end
    findlabel(name) = get(Dict("a" => 0, "Hub" => 2, "Shut" => 3), name, nothing)
    hosted(vertexlabels) = hostdb(findlabel = findlabel, outgoing = edges, vertexlabels = vertexlabels)
    automaton = addvertextest!(addepsilon!(addformula!(NFABuilder(3), 1, "a&!b", 2), 2, 1), 2, "Hub&!Shut", 3)
    @test status(() -> addvertextest!(automaton, 2, "Hub&", 3)) == :syntax
    queries = ("a+/@[Hub&!Shut]", "a+/@even", finish!(setfinal!(setinitial!(automaton, 1), 3)))
    for db in (built, viewed, hosted((vertices, labels) -> vertices .>= labels')), query in queries
        @test rest(Walks(db, query, 1, :; vertexpredicates = "even" => iseven)) == [[1]]
    end
    @test status(() -> ask(hosted(nothing), "a/@Hub", 1, 2)) == :unsupported
    @test status(() -> ask(hosted((_...) -> trues(9, 9)), "a/@Hub", 1, 2)) == :invalid_argument
end
