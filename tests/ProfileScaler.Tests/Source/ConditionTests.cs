using Microsoft.CodeAnalysis;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class ConditionTests
{
    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void A_decision_has_its_text_and_the_lines_of_its_arms(OptimizationLevel build)
    {
        var map = MapQueries.MapOf(
            """
            static class C
            {
                static void If(int n, List<int[]> all)
                {
                    if (n > /* why */
                        0) Console.Write(1);
                    Console.Write(2);
                }
                static void Each(string[] lines) { foreach (var line in lines) Console.Write(line); }
                static void For(int n) { for (var i = 0; i < n; i++) Console.Write(i); }
                static void Switch(int n)
                {
                    switch (n)
                    {
                        case 4: case 9: Console.Write(1); break;
                        case 5 when Console.Read() > 0: Console.Write(3); break;
                        default: Console.Write(2); break;
                    }
                }
                static void Filter(int n) { try { Console.Write(1); } catch (IOException) when (n > 1) { Console.Write(2); } }
                static string Fallback(string text) => text ?? Console.ReadLine();
                static int Arms(int n) => n switch { 1 => Console.Read(), _ => 0 };
            }
            """,
            build
        );

        string[] In(string method) =>
            [
                .. from segment in map.Method($"::{method}(").Segments
                let condition = segment.Condition
                where condition is not null
                select $"{condition.Text}: {string.Join(" | ", condition.Arms.Select(arm => $"{arm.Label} @{arm.Span.Line}"))}; {condition.Otherwise}",
            ];

        Assert.Equal(["n > 0: true @6 | false @7; false"], In("If"));
        Assert.Equal(["line in lines: next @9 | next @9; done"], In("Each"));
        Assert.Equal(["i < n: true @10 | true @10; false"], In("For"));
        Assert.Equal(
            [
                "n: case 4, case 9 @15 | case 5 when Console.Read() > 0 @16 | default @17; no case",
                "Console.Read() > 0: true @16; false",
            ],
            In("Switch")
        );
        Assert.Equal(["n > 1: true @20; false"], In("Filter"));
        Assert.Equal(["text is null: ; "], In("Fallback"));
        Assert.Equal(["n: 1 @22 | _ @22; "], In("Arms"));
        Assert.Equal("Int32, List<Int32[]>", map.Method("::If(").Parameters);
        Assert.Equal("foreach (var line in lines)", map.Method("::Each(").Loops.Single().Text);
    }
}
