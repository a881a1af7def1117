using System.Text;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>
/// Writes a random program of small methods on classes and structs. It throws in every way that tuning must not pass over:
/// null receivers, division, checked arithmetic, indexing, a failed static constructor and <c>throw</c>.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Globalization",
    "CA1305",
    Justification = "It formats only small whole numbers that are not negative."
)]
internal sealed class GeneratedProgram(int seed)
{
    private const int Methods = 40;

    private readonly Random random = new(seed);

    public string Source()
    {
        var (node, pair, statics) = (new StringBuilder(), new StringBuilder(), new StringBuilder());
        for (var index = 0; index < Methods; index++)
        {
            // Every other method avoids what can throw, so that many counts are derived.
            var risky = index % 2 == 1;
            node.AppendLine($"public int P{index} => {Expression(index, 2, risky, "Value")};");
            node.AppendLine($"public int M{index}(int a) {{ {Statements(index, risky, "a")} }}");
            pair.AppendLine($"public int Q{index} => {Expression(index, 2, risky, "X", inNode: false)};");
            statics.AppendLine(
                $"public static int S{index}(int a) {{ {Statements(index, risky, "a", inNode: false)} }}"
            );
        }

        var calls = Enumerable
            .Range(0, Methods)
            .SelectMany(index =>
                new[] { $"node.P{index}", $"node.M{index}(a)", $"new Pair(a).Q{index}", $"F.S{index}(a)" }
            )
            .Select(call =>
                $"try {{ sum += {call}; sum++; }} catch (Exception e) {{ lock (traces) traces.Add(Describe(e)); }}"
            );
        return $$"""
            var (traces, total) = (new SortedSet<string>(StringComparer.Ordinal), 0L);
            void Work()
            {
                for (var a = -3; a < 4; a++)
                {
                    var (sum, node) = (0L, a == 3 ? null : new Node { Value = a, Next = a % 2 == 0 ? null : new Node { Value = -a } });
                    {{string.Join('\n', calls)}}
                    Interlocked.Add(ref total, sum);
                }
            }

            var threads = Enumerable.Range(0, 3).Select(_ => new Thread(Work)).ToList();
            threads.ForEach(thread => thread.Start());
            threads.ForEach(thread => thread.Join());
            Console.WriteLine(total + string.Join('\n', traces));

            // Threads share one failure of a static constructor, so its trace depends on which of them threw it last.
            static string Describe(Exception e) => e.GetType().Name + (e is TypeInitializationException ? "" : e.StackTrace);

            class Node { public int Value; public Node Next; {{node}} }
            readonly struct Pair { public readonly int X; public Pair(int x) { X = x + 1; } {{pair}} }
            static class F { public static readonly int[] Table = [1, 2]; public static Node None; {{statics}} }
            static class Plain { public static int Zero; }
            static class Broken { public static int Value; static Broken() => throw new FormatException(); public static int Get() => 1; }
            """;
    }

    private string Statements(int index, bool risky, string value, bool inNode = true)
    {
        string Any() => Expression(index, 2, risky, value, inNode);
        var steps = Enumerable
            .Range(0, random.Next(1, 4))
            .Select(_ =>
                random.Next(risky ? 6 : 3) switch
                {
                    0 or 1 => $"a = {Any()};",
                    2 => $"if ({Any()} > 1) return {Any()};",
                    3 =>
                        $"try {{ a += {Any()}; a ^= {Any()}; }} catch (DivideByZeroException) {{ a = {Any()}; }} finally {{ a++; }}",
                    4 => $"for (var i = 0; i < 2; i++) {{ a -= {Any()}; a++; }}",
                    _ => "if (a == 2) throw new InvalidOperationException();",
                }
            );
        return $"\n{string.Join('\n', steps)}\nreturn {Any()};";
    }

    // It calls only earlier methods, and a quiet one calls only quiet ones.
    private string Expression(int index, int depth, bool risky, string value, bool inNode = true)
    {
        string Part() => Expression(index, depth - 1, risky, value, inNode);
        var callee = random.Next(Math.Max(1, index)) & (risky ? ~0 : ~1);
        return (depth == 0 || index == 0 ? 0 : random.Next(risky ? 15 : 8)) switch
        {
            0 => random.Next(3) == 0 ? $"({value} + Plain.Zero)" : value,
            1 => $"({Part()} * 3 - {Part()} / 2)",
            2 => $"({Part()} > 0 ? {Part()} : {Part()})",
            3 => $"F.S{callee}({Part()})",
            4 => $"new Pair({Part()}).Q{callee}",
            5 when inNode => $"(P{callee} + {Part()})",
            6 when inNode => $"M{callee}({Part()})",
            8 when inNode => $"(Next.P{callee} + P{callee})",
            9 when inNode => $"(Next.Value + Next.M{callee}({Part()}))",
            10 => $"({Part()} / ({value} > 1 ? 2 : {value}) + F.S{callee}(1))",
            11 => $"(F.Table[{value} & 3] + F.S{callee}(2))",
            12 => $"(checked({value} * int.MaxValue) + F.S{callee}(3))",
            13 => $"({value} == 1 ? {(random.Next(2) == 0 ? "Broken.Value" : "Broken.Get()")} + F.S{callee}(4) : 5)",
            14 => $"({value} < 0 ? F.None.P{callee} + F.S{callee}(5) : 6)",
            _ => $"({Part()} ^ {random.Next(9)})",
        };
    }
}
