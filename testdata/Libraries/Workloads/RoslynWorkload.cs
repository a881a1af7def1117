using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Libraries.Workloads;

internal static class RoslynWorkload
{
    private static readonly string Source =
        "using System; using System.Collections.Generic; using System.Threading.Tasks;\n"
        + string.Concat(Enumerable.Range(0, 60).Select(Class));

    public static IEnumerable<string> Exercise()
    {
        yield return $"parse {Parse()}";

        var compilation = CSharpCompilation.Create(
            "Gauges",
            [CSharpSyntaxTree.ParseText(Source)],
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, deterministic: true)
        );
        var image = new MemoryStream();
        if (compilation.Emit(image) is { Success: false } failure)
        {
            throw new InvalidOperationException(string.Join('\n', failure.Diagnostics));
        }

        yield return Sample.Digest(image.ToArray());

        SyntaxTree broken = CSharpSyntaxTree.ParseText("class Broken { int F() { string s = 1; return t + ; } }");
        foreach (
            string message in compilation
                .RemoveAllSyntaxTrees()
                .AddSyntaxTrees(broken)
                .GetDiagnostics()
                .Select(error => error.ToString())
                .Order()
        )
        {
            yield return message;
        }
    }

    /// <summary>Formats source, asks what its names mean, and compiles queries, records and dynamic calls.</summary>
    public static IEnumerable<string> Vary()
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(
            """
            using System.Linq;
            record struct Reading(int Channel, double Value);
            static class Log
            {
                static object High(Reading[] all) => from one in all where one is { Value: > 9 } select one with { };
                static int Sum(params int[] all) => all is [var first, .. var rest] ? first + Sum(rest) : 0;
                static unsafe int Peek(dynamic gauge) { int* cells = stackalloc int[2]; return cells[gauge.Level]; }
            }
            """
        );
        yield return tree.GetRoot().NormalizeWhitespace().ToFullString();

        var compilation = CSharpCompilation.Create(
            "Log",
            [tree],
            [
                .. new[] { typeof(object), typeof(Enumerable) }.Select(type =>
                    MetadataReference.CreateFromFile(type.Assembly.Location)
                ),
            ]
        );
        SemanticModel model = compilation.GetSemanticModel(tree);
        foreach (SyntaxNode node in tree.GetRoot().DescendantNodes())
        {
            yield return $"{model.GetSymbolInfo(node).Symbol} {model.GetOperation(node)?.Kind}";
        }

        yield return $"{compilation.GetDiagnostics().Length}";
    }

    public static long Parse()
    {
        long checksum = 0;
        foreach (SyntaxNode member in CSharpSyntaxTree.ParseText(Source).GetRoot().ChildNodes())
        {
            checksum = checksum * 31 + member.RawKind + member.Span.End + (member.ContainsDiagnostics ? 1 : 0);
        }

        return checksum;
    }

    private static string Class(int number) =>
        $$"""
            /// <summary>Watches gauge {{number}}.</summary>
            public sealed class Gauge{{number}}<T>(string name, Func<T, double> read) where T : notnull
            {
                private readonly Dictionary<T, List<double>> history = new();

                public double Limit { get; init; } = {{number}}.5e2;

                public string Describe(double value) => value switch
                {
                    < 0 => $"{name} is broken at {value:F1}",
                    var high when high > Limit => name + " is high",
                    _ => "normal",
                };

                public IEnumerable<(T Key, double Mean)> Means()
                {
                    foreach (var (key, values) in history)
                    {
                        double sum = 0;
                        for (int i = 0; i < values.Count; i++) { sum += values[i] * (i % 2 == 0 ? 1 : {{number}}); }
                        yield return (key, sum / Math.Max(1, values.Count));
                    }
                }

                public async Task<bool> RecordAsync(T key)
                {
                    try
                    {
                        // Reading may block.
                        double value = await Task.Run(() => read(key));
                        return history.TryAdd(key, [value, Limit]) && value is >= 0 and < 1e6;
                    }
                    catch (InvalidOperationException error) when (error.Message?.Length > {{number}})
                    {
                        return false;
                    }
                }
            }

            """;
}
