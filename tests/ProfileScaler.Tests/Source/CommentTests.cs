using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class CommentTests
{
    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void A_comment_states_a_limit_or_causes_a_warning(OptimizationLevel build)
    {
        using var scratch = new ScratchFolder();
        var program = TestProgram.FromText(
            scratch,
            """
            static class C
            {
                // profilescaler: calls 2.5
                // profilescaler: depth 8
                static async Task Later() => await Task.Yield();
                static void Guarded(int n)
                {
                    // profilescaler: bound 16
                    while (Console.Read() > 0) n++;
                    if (n < 0) // profilescaler: defensive
                    {
                        Console.Write(1);
                    }
                    else // profilescaler: initialisation
                        Console.Write(2);
                    try { Console.Write(3); }
                    catch (IOException) // profilescaler: defensive
                    {
                        Console.Write(4);
                    }
                }
                static int Wrong(int n)
                {
                    n++; // profilescaler: bound 3
                    n *= n; // profilescaler: defensive
                    if (n > 0) n++; else n--; // profilescaler: defensive
                    while (n > 9) n /= 2; // profilescaler: bound many
                    return n; // profilescaler: calls 1
                }
            }
            """
        );
        var options = new InstrumentationOptions(
            (program with { IsLibrary = true, Build = build }).CompileTo(scratch["plain"]),
            scratch["counted"]
        );
        var warnings = Instrumenter.Instrument(options, TestContext.Current.CancellationToken).Warnings;
        var map = MapQueries.MapIn(options.Output);

        Assert.Equal(
            [new Mark(MarkKind.Calls, 2.5), new Mark(MarkKind.Depth, 8)],
            map.Method("C::Later(").Segments[0].Marks
        );
        Assert.Equal(16, map.Method("::Guarded(").Loops.Single().StatedBound);
        Assert.Equal(
            [(12, MarkKind.Defensive), (15, MarkKind.Initialization), (19, MarkKind.Defensive)],
            map.Method("::Guarded(")
                .Segments.SelectMany(
                    segment => segment.Marks,
                    (segment, mark) => (segment.Statements.Last(statement => statement.IsCode).Span.Line, mark.Kind)
                )
        );
        Assert.Empty(map.Method("::Wrong(").Segments.SelectMany(segment => segment.Marks));
        Assert.Equal(
            Enumerable.Range(24, 5).Select(line => $"{program.SourcePaths[0]}, line {line}"),
            warnings.Select(warning => warning.Split(": ")[0])
        );
    }
}
