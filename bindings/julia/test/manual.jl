# The page's Julia blocks run one after another, and each must print the output block that follows it.
@testset "the manual's samples" begin
    page, scope = read(joinpath(@__DIR__, "../../../docs/julia.md"), String), Module()
    samples = collect(eachmatch(r"^```julia\n(.*?)^```\n(?:\n```output\n(.*?)^```$)?"ms, page))
    @test length(samples) >= 2
    for sample in samples
        printed = mktemp() do file, output
            redirect_stdout(() -> include_string(scope, sample[1]), output)
            flush(output)
            read(file, String)
        end
        @test printed == something(sample[2], "")
    end
    setup = replace(match(r"^```sh\n(.*?)^```$"ms, page)[1], "/path/to/dsw" => "\"\$0\"")
    script = "unset JULIA_LOAD_PATH\n" * setup * "exec \"\$@\""
    checkout, program = joinpath(@__DIR__, "../../.."), "using DSW; print(DSW.version())"
    @test read(`sh -ec $script $checkout $(Base.julia_cmd()) -e $program`, String) == string(DSW.version())
end
