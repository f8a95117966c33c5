message(job) = (thrown(job)::DSWError).message

@testset "text is never taken for a number" begin
    db = ladder(120)
    for text in ("1", ["1"], "", ("1", 2))
        @test status(() -> ask(db, "a+", text, 60)) == status(() -> ask(db, "a+", 0, text)) == :unknown_vertex
    end
    for other in ('1', ['1'], :a, true, [true, false])
        @test status(() -> ask(db, "a+", other, 60)) == :invalid_argument
    end
    @test ask(db, "a", 1.0, 0x02) == [[2], [3]]
    builder = DBBuilder()
    foreach(i -> label!(builder, "type$i"), 1:200)
    for spoiled in ((['1'], [2], [0]), ([1], ["2"], [0]), ([1], [2], ['r']), ([1], [2], [['r']]), ([1], [2], [:r]))
        @test status(() -> addedges!(builder, spoiled...)) == :invalid_argument
    end
    @test status(() -> addedges!(builder, [1], [2], [0]; costs = ['1'])) == :invalid_argument
    @test status(() -> resumeafter!(Walks(db, "a", 24, 25), 24, 25, ['1'])) == :invalid_argument
    named = finish!(addedges!(builder, [1, 1], [2, 2], ["road", ("road", 3)]))
    @test [ask(named, label, 1, 2) for label in ("road", "type115", "type4")] == [[[0], [1]], [], [[1]]]
    for callback in (
        :findlabel => ==("a"), :findlabel => first, :listvertices => sink -> addvertices!(sink, "12"),
        :outgoing => (_, sink) -> addedges!(sink, [0], [1], ["a"]; edges = [0]),
    )
        @test status(() -> ask(ladderstore(3; (callback,)...), "a", :, :)) == :invalid_argument
    end
end

@testset "ids print in decimal" begin
    walks = Walks(bank(), "h+", alix, bob; vertices = true)
    @test repr(currentpair(walks)) == "(source = 0, target = 1, distance = 2)"
    @test repr(first(eachdelta(copy(walks)))) == "(prefix = 0, changed = [1, 7], suffix = 0)"
    walk = first(walks)
    @test repr(walk.edges) == repr("text/plain", walk.edges) == "[1, 7]"
    @test string(walk.vertices) == "[0, 2, 1]"
    @test !occursin("0x", repr("text/plain", [walk.edges]) * repr("text/plain", [currentpair(walks)]))
    long = first(Walks(ladder(99), "a+", 0, 99)).edges
    @test occursin("38, …, 158", repr(long; context = :limit => true)) && !occursin("…", repr(long))
    @test long isa StridedVector{UInt64} && GC.@preserve(long, unsafe_load(pointer(long), 2)) == 2
    @test push!(copy(walk.edges), 9) == [1, 7, 9]
end

@testset "a walk's length, and what was not asked for" begin
    walk = first(Walks(bank(), BANK_QUERY, alix, bob))
    @test length(walk) == 3
    @test occursin("vertices = true", message(() -> walk.vertices))
    @test occursin("multiplicities = true", message(() -> walk.multiplicity))
    @test first(Walks(bank(), "h*", bob, bob; vertices = true)).vertices == [bob]
end

@testset "the do form closes" begin
    @test Walks(countwalks, bank(), BANK_QUERY, alix, bob; walksperpair = 3) == 3
    escaped = thrown(() -> Walks(throw, bank(), BANK_QUERY, alix, bob))
    @test message(() -> first(escaped)) == "the value is closed"
end

@testset "a fractional cost points to scalecosts" begin
    for job in (
        () -> addedge!(DBBuilder(), 1, 0, 1, "a"; cost = 0.7),
        () -> addedges!(DBBuilder(), [0], [1], ["a"]; costs = [1 // 2]),
        () -> ask(bank(), "h+", alix, bob; mode = :cheapest, edgecost = (_...) -> 0.7),
    )
        @test occursin("scalecosts", message(job))
    end
    @test edgeinfo(finish!(addedge!(DBBuilder(), 1, 0, 1; cost = 2.0)), 1).cost == 2
end

@testset "unknown labels" begin
    @test unknownlabels(Walks(bank(), BANK_QUERY, alix, bob)) == []
    walks = Walks(bank(), "h/high/p/été/x", alix, bob; predicates = "p" => (_...) -> true)
    @test unknownlabels(walks) == ["high", "été", "x"]
    @test unknownlabels(Walks(ladderstore(3), "a|b", 0, 1)) == ["b"]
end

@testset "a failed sink hides no exception" begin
    mishap = ErrorException("mishap")
    # At vertex 0 the constructor fails. At vertex 4 a batch that already holds walks does.
    for spoiled in (0, 4)
        function edges(request, sink)
            i = request.vertices[1]
            i == spoiled || return addedges!(sink, [i, i], [i + 1, i + 1], [5, 5]; edges = [2i, 2i + 1])
            thrown(() -> addedges!(sink, [99], [99], [5]; edges = [99]))
            throw(mishap)
        end
        @test thrown(() -> ask(ladderstore(6; outgoing = edges, incoming = nothing), "a+", 0, :)) === mishap
    end
end
