function towns()
    builder = DBBuilder()
    addedge!(builder, 7, 0, 1, "road", "toll", "wide"; cost = 250)
    addedge!(builder, 8, 0, 1; cost = 300)
    addedge!(builder, 9, 2, 1, "road"; undirected = true)
    namevertices!(builder, 0:2, ["Nîmes", "", "a\0b"])
    return finish!(nameedges!(builder, [9], ["D9"]); costdecimals = 2)
end

function checktowns(db)
    @test (vertexcount(db), edgecount(db), costdecimals(db)) == (3, 3, 2)
    @test [vertexname(db, vertex) for vertex in 0:3] == ["Nîmes", "", "a\0b", nothing]
    @test [findvertex(db, name) for name in ("Nîmes", "", "a\0b", "D9")] == [0, 1, 2, nothing]
    @test (edgename(db, 9), edgename(db, 7), findedge(db, "D9")) == ("D9", nothing, 9)
    @test sort(labelnames(db)) == ["road", "toll", "wide"]
    @test repr(edgeinfo(db, 7)) == """EdgeInfo(0 => 1, ["road", "toll", "wide"], cost 250)"""
    @test repr(edgeinfo(db, 9)) == """EdgeInfo(1 -- 2, ["road"], cost 1)"""
    @test edgeinfo(db, 8).labels == [] && edgeinfo(db, 1) === nothing
    @test ask(db, ".+", "Nîmes", ["a\0b"]; mode = :cheapest) == [[7, 9]]
    @test ask(db, "road", 2, "") == [[9]]
    releasescratch!(db)
end

@testset "names, costs and undirected edges" begin
    checktowns(towns())
    @test status(() -> namevertices!(DBBuilder(), [1], ["a", "b"])) == :invalid_argument
    @test status(() -> finish!(namevertices!(DBBuilder(), 1:2, ["a", "a"]))) == :invalid_argument
    @test status(() -> vertexcount(ladderstore(1))) == :unsupported
end

@testset "a saved graph" begin
    path = joinpath(mktempdir(), "é.dsw")
    absent = thrown(() -> opendb(path))
    @test absent.status == :io && occursin(path, absent.message)
    savedb(path, towns())
    opendb(checktowns, path)
    write(path, replace(read(path, String), "Nîmes" => "Nîmez"))
    @test status(() -> opendb(path)) == :bad_file
    @test opendb(db -> vertexname(db, 0), path; check = false) == "Nîmez"
end

@testset "a sparse matrix gives its shortest distances" begin
    for seed in 1:20, index in (Int32, Int64)
        random = MersenneTwister(seed)
        ends() = index.(rand(random, 1:9, 20))
        A = sparse(ends(), ends(), rand(random, 1:5, 20), 9, 9)
        best = [A[i, j] > 0 ? Float64(A[i, j]) : Inf for i in 1:9, j in 1:9]
        for k in 1:9, i in 1:9, j in 1:9
            best[i, j] = min(best[i, j], best[i, k] + best[k, j])
        end
        found, (rows, columns) = fill(Inf, 9, 9), findnz(A)
        for walk in Walks(viewdb(A), ".+", :, :; mode = :cheapest, vertices = true)
            follows = walk.vertices == [rows[walk.edges]; columns[walk.edges[end]]]
            found[walk.source, walk.target] = follows ? sum(nonzeros(A)[walk.edges]) : NaN
        end
        @test found == best
    end
end

@testset "a view's blocks and arrays" begin
    road, ferry = sparse([1, 1, 2], [2, 3, 3], [1, 5, 1], 3, 3), sparse([1], [3], [true], 3, 3)
    db = viewdb("road" => road, ViewBlock(ferry; label = "ferry", kind = :undirected); costdecimals = 1)
    @test ask(db, "ferry/road", 3, 2) == [[4, 1]] && costdecimals(db) == 1
    @test ask(viewdb(ViewBlock(ferry .| permutedims(ferry); kind = :symmetric)), ".", [1, 3], :) == [[1], [1]]
    for deleted in (BitVector([0, 1, 0]), [false, true, false])
        @test ask(viewdb(ViewBlock(road; deleted = deleted, edgeids = 11:13)), ".+", 1, 3) == [[11, 13]]
    end
    labelled = viewdb(ViewBlock(road; labels = UInt8[1, 2, 2]); labelnames = ["x", "y"])
    @test ask(labelled, "x/y", 1, 3) == [[1, 3]] && sort(labelnames(labelled)) == ["x", "y"]
    @test edgeinfo(labelled, 2).labels == ["y"]
    path = joinpath(mktempdir(), "view.dsw")
    savedb(path, labelled)
    @test opendb(saved -> (ask(saved, "x/y", 1, 3), labelnames(saved)), path) == ([[1, 3]], ["x", "y"])
    sets = viewdb(ViewBlock(road; labels = [1, 2, 2], labeloffsets = [1, 3, 3, 4]); labelnames = ["x", "y"])
    @test ask(sets, "[x&y]/y", 1, 3) == [[1, 3]]
    rows = ViewBlock(forward = (offsets = [1, 3], neighbours = [2, 3]))
    @test ask(viewdb(rows; vertices = 3), "^./.", 2, 3) == [[1, 2]]
    @test status(() -> ask(viewdb(rows; vertices = 3, forwardonly = true), "^./.", 2, 3)) == :unsupported
    ferry[1, 3] = false
    @test nnz(ferry) == 1 && ask(viewdb(ferry), ".", 1, 3) == []
    fractions = road ./ 10
    @test occursin("scalecosts", thrown(() -> viewdb(fractions)).message)
    scaled = viewdb(ViewBlock(fractions; costs = scalecosts(nonzeros(fractions), 1)))
    @test ask(scaled, ".+", 1, 3; mode = :cheapest) == [[1, 3]]
    @test ask(viewdb(ViewBlock(fractions; costs = nothing)), ".+", 1, 3; mode = :cheapest) == [[2]]
end

@testset "a view reads in place, and keeps its arrays" begin
    n = 50_000
    @noinline function start()
        A = sparse(1:n-1, 2:n, 1, n, n)
        db = viewdb(A)
        bytes = @allocated viewdb(A)
        # A host must not do this, but even so no memory may be freed under the library.
        for items in (A.colptr, rowvals(A), nonzeros(A))
            VERSION < v"1.11" ? thrown(() -> resize!(items, 100n)) : fill!(resize!(items, 100n), 0)
        end
        walks = Walks(db, ".|^.", :, :; mode = :cheapest)
        close(db)
        return bytes, walks
    end
    bytes, walks = start()
    foreach(_ -> (GC.gc(); fill(-1, n)), 1:2)
    @test bytes < n
    @test sum(pair.distance for pair in eachpair(walks)) == 2(n - 1)
end

@testset "a bad view is refused" begin
    A = sparse([1, 2], [2, 1], [1, 1])
    for job in (
        () -> viewdb(-A), () -> viewdb(spzeros(Int, 2, 3)), () -> viewdb(ViewBlock(A; costs = [1])),
        () -> viewdb(ViewBlock(A; costs = [0.5, 1])), () -> viewdb(ViewBlock(A; cost = [1, 1])),
        () -> viewdb(ViewBlock(A; kind = :both)), () -> viewdb(A; labelnames = ["a", "a"]),
        () -> viewdb(ViewBlock(A; labels = [0, 1]); labelnames = ["a"]), () -> viewdb(A; vertices = 1),
        () -> viewdb(A'), () -> viewdb("a" => Matrix(A)),
        () -> viewdb(ViewBlock(A; labels = ["a", "a"])), () -> viewdb(A; vertexlabeloffsets = [1, 1, 1]),
        () -> viewdb(A; labelnames = ["a"], vertexlabels = [1], vertexlabeloffsets = [1, 2]),
        () -> viewdb(A; labelnames = ["a"], vertexlabels = [1], vertexlabeloffsets = Int32[1, 2, 2]),
    )
        @test status(job) == :invalid_argument
    end
    negative = ViewBlock(forward = (offsets = [1, 2], neighbours = [1], costs = [-1]))
    @test occursin("negative", thrown(() -> viewdb(negative; forwardonly = true)).message)
    @test vertexcount(viewdb(negative; forwardonly = true, check = false)) == 1
end
