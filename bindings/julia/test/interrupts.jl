# Runs `job`, which must not end by itself, while this process is sent Ctrl-C. Gives what that threw.
function interrupted(job)
    Base.exit_on_sigint(false)
    try
        disable_sigint(() -> run(`sh -c "sleep 0.02; kill -INT $(getpid())"`; wait = false))
        job()
    catch exception
        return exception
    finally
        Base.exit_on_sigint(true)
    end
end

function chain(steps)
    builder = DBBuilder()
    return finish!(addedges!(builder, 0:steps-1, 1:steps, fill(label!(builder, "a"), steps)))
end

# Counts the items that `isright` takes for the next. Nothing in the loop's body lets Ctrl-C in.
function follow!(isright::F, items, seen::Ref{Int}, limit::Int) where {F}
    for item in items
        isright(item, seen[]) || error("item $(seen[]) is wrong")
        (seen[] += 1) >= limit && break
    end
end

@inline iswalk(walk, n) = @inbounds walk.edges[1] == n & 1 && walk.edges[9] == 16 + n >> 8 & 1
@inline isdelta(delta, n) = @inbounds delta.changed[1] == n & 1
@inline ispair(pair, n) = pair.distance & 1 != n & 1

if Sys.isunix()
    @testset "Ctrl-C in a loop loses nothing" begin
        # Each source has ten pairs, so their distances are odd and even by turns.
        pairs = eachpair(Walks(chain(200_000), "a+", 0:199_990, :; maxlength = 10, walksperpair = 0))
        for (isright, items) in (
            iswalk => Walks(ladder(60), "a+", 0, 60; multiplicities = true),
            isdelta => eachdelta(Walks(ladder(60), "a+", 0, 60)), ispair => pairs,
        )
            seen = Ref(0)
            follow!(isright, items, seen, 1000)
            for _ in 1:6
                @test interrupted(() -> (follow!(isright, items, seen, typemax(Int)); sleep(60))) isa InterruptException
            end
            follow!(isright, items, seen, seen[] + 1000)
        end
    end

    @testset "after Ctrl-C among deltas, walks go on or are refused" begin
        walks, seen = Walks(ladder(60), "a+", 0, 60), Ref(0)
        for _ in 1:6
            interrupted(() -> follow!(isdelta, eachdelta(walks), seen, typemax(Int)))
            next = thrown(() -> throw(first(copy(walks))))
            @test next isa Walk ? next.edges == ladderwalk(60, seen[]) : occursin("eachdelta", next.message)
        end
    end

    @testset "Ctrl-C stops a long search, and the enumerator goes on" begin
        # These have twenty billion pairs. A search that Ctrl-C did not reach would time out, which is final.
        for options in ((), (edgefilter = (_...) -> true,), (progress = _ -> nothing,))
            countwalks(Walks(chain(5000), "a+", 0, :; options...))
            walks = Walks(chain(200_000), "a+", :, :; timeout = 120, options...)
            for edges in ([0], [0, 1], [0, 1, 2])
                @test interrupted(() -> countwalks(walks)) isa InterruptException
                @test first(walks).edges == edges
            end
            close(walks)
        end
        endless = ladderstore(2^62)
        ask(endless, "a+", 0, 2)
        @test interrupted(() -> Walks(endless, "a+", 0, 2^62; timeout = 120)) isa InterruptException
        close(endless)
    end
end

@testset "Ctrl-C does not wait for the walks that were read ahead" begin
    armed, kept = true, Walk[]
    test(edge, from, to) = armed && from == 4 ? (armed = false; throw(InterruptException())) : true
    walks = Walks(ladder(6), "a+", 0, :; edgefilter = test)
    @test thrown(() -> foreach(walk -> push!(kept, walk), walks)) isa InterruptException
    @test length(kept) < 30 && currentpair(walks).target == kept[end].target
    @test rest(append!(kept, walks)) == [ladderwalk(targetof(place), place) for place in 2:127]
end

@testset "progress stops a query, and loses nothing" begin
    armed, works, seen, mishap = Ref(false), Int[], Ref(0), ErrorException("enough")
    walks = Walks(ladder(60), "a+", 0, 60; progress = work -> (push!(works, work); armed[] && throw(mishap)))
    armed[] = true
    for _ in 1:4
        @test thrown(() -> follow!(iswalk, walks, seen, typemax(Int))) === mishap
    end
    @test issorted(works) && works[end] > 0 && seen[] > 0
end
