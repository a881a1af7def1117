using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class LengthTests : IDisposable
{
    private const int Digits = 9;

    private readonly ScratchFolder scratch = new();

    public static MatrixTheoryData<OptimizationLevel, bool> BuildsWithAndWithoutSources =>
        new(Enum.GetValues<OptimizationLevel>(), [true, false]);

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void An_executable_line_weighs_one_and_a_brace_or_comment_nothing(OptimizationLevel build, bool hasSources)
    {
        var map = Measure(
            build,
            hasSources,
            """
            static class C
            {
                static int M(int n)
                {
                    // A comment.
                    if (n > 0)
                    {
                        Console.Write(n);

                        Console.Write(n);
                    }

                    return n;
                }
            }
            """
        );

        Assert.Equal([1, 1, 1, 1], Weights(map.Method("::M(")));
    }

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void A_line_is_divided_among_the_segments_on_it(OptimizationLevel build, bool hasSources)
    {
        var map = Measure(
            build,
            hasSources,
            """
            static class C
            {
                static void Two(int n)
                {
                    Console.Write(n); Console.Write(n);
                }

                static void Three(int n)
                {
                    if (n > 0) Console.Write(1); else Console.Write(2);
                }

                static Func<int> Lambda(int n) => () => n;
            }
            """
        );

        Assert.Equal([0.5, 0.5], Weights(map.Method("::Two(")));
        Assert.Equal([1.0 / 3, 1.0 / 3, 1.0 / 3], Weights(map.Method("::Three(")));
        Assert.Equal([0.5], Weights(map.Method("<Lambda>b__")));
        Assert.Equal(3, map.Length(), Digits);
    }

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void Only_the_source_can_tell_which_lines_inside_a_statement_are_code(
        OptimizationLevel build,
        bool hasSources
    )
    {
        var map = Measure(
            build,
            hasSources,
            """
            static class C
            {
                static int M(int a, int b)
                {
                    return Math.Max(
                        // A comment.
                        a,

                        /* Another. */
                        b
                    );
                }
            }
            """
        );

        Assert.Equal(hasSources ? 3 : 7, map.Length(), Digits);
    }

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void The_lines_of_a_lambda_are_not_also_those_of_the_statement_around_it(
        OptimizationLevel build,
        bool hasSources
    )
    {
        var map = Measure(
            build,
            hasSources,
            """
            static class C
            {
                static void M(List<int> values)
                {
                    values.ForEach(n =>
                    {
                        Console.Write(n);

                        // A comment.
                        Console.Write(n);
                    });
                }
            }
            """
        );

        Assert.Equal(2, map.Method("<M>b__").Length(), Digits);
        Assert.Equal(1, map.Method("::M(").Length(), Digits);
    }

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void Both_arms_of_a_conditional_expression_have_a_length(OptimizationLevel build, bool hasSources)
    {
        var map = Measure(
            build,
            hasSources,
            "static class C { static int M(bool b) => b ? 1 : 0 - Environment.TickCount; }"
        );

        Assert.Equal([1.0 / 3, 1.0 / 3, 1.0 / 3], Weights(map.Method("::M(")));
    }

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void What_follows_an_await_in_its_statement_has_a_length(OptimizationLevel build, bool hasSources)
    {
        var map = Measure(
            build,
            hasSources,
            """
            static class C
            {
                static async Task<int> M(Task<bool> check, IAsyncDisposable resource)
                {
                    await using (resource)
                    {
                        return await check ? Console.Read() : Console.CursorTop;
                    }
                }
            }
            """
        );

        var arms = map.Method("::MoveNext(")
            .Segments.Where(segment =>
                segment.Calls.Any(call => call.Target.StartsWith("System.Console", StringComparison.Ordinal))
            );
        Assert.Equal([true, true], arms.Select(segment => segment.Length > 0));
        Assert.Equal(2, map.Length(), Digits);
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void With_a_PDB_the_lengths_of_every_test_program_add_up_to_whole_lines(OptimizationLevel build) =>
        Assert.All(ProgramRun.Names, name =>
        {
            var map = ProgramRun.Of(name, build).Assembly.Map;
            Assert.Empty(
                map.Methods.Where(method =>
                        method.Segments.Any(segment => segment.Length > 0 && segment.Statements.IsEmpty)
                    )
                    .Select(method => method.Signature)
            );
            Assert.Equal(Math.Round(map.Length()), map.Length(), Digits);
        });

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Braces_are_told_from_code_without_the_source_as_they_are_with_it(
        string program,
        OptimizationLevel build
    )
    {
        var run = ProgramRun.Of(program, build);

        var without = Measure(build, hasSources: false, string.Join('\n', run.Lines), isLibrary: false);

        static HashSet<SourceSpan> Code(AssemblyMap map) =>
            [
                .. map
                    .Methods.SelectMany(method => method.Segments)
                    .SelectMany(segment => segment.Statements)
                    .Where(statement => statement.IsCode)
                    .Select(statement => statement.Span),
            ];
        Assert.Empty(Code(without).Except(Code(run.Assembly.Map)));
        Assert.Empty(Code(run.Assembly.Map).Except(Code(without)));
    }

    [Fact]
    public void With_no_PDB_lines_are_estimated_by_the_stated_ratio()
    {
        // Five loads, two additions, two multiplications and a negation. The return is not counted.
        var program = TestProgram.FromText(
            scratch,
            "static class C { static int M(int a, int b) => -((a + b) * (a + b) * a); }"
        );

        var map = (program with { IsLibrary = true, Symbols = null }).Map();

        Assert.True(map.LengthsEstimated);
        Assert.Equal(10 / 4.3, map.Length(), Digits);
    }

    [Fact]
    public void Code_that_is_hidden_from_the_PDB_is_estimated_and_not_taken_as_weightless()
    {
        var map = MapQueries.MapOf(
            "#line hidden\nstatic class C { static int M(int a, int b) => -((a + b) * (a + b) * a); }"
        );

        Assert.Equal(10 / 4.3, map.Length(), Digits);
    }

    public void Dispose() => scratch.Dispose();

    private static double[] Weights(MethodMap method) =>
        [.. method.Segments.Select(segment => segment.Length).Where(length => length > 0)];

    private AssemblyMap Measure(OptimizationLevel build, bool hasSources, string source, bool isLibrary = true)
    {
        var program = TestProgram.FromText(scratch, source) with { IsLibrary = isLibrary, Build = build };
        var assembly = program.CompileTo(scratch["plain"]);
        if (!hasSources)
        {
            File.Delete(program.SourcePaths[0]);
        }

        return MapQueries.Instrument(new InstrumentationOptions(assembly, scratch["counted"]));
    }
}
