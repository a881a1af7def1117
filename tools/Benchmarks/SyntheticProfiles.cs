using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace Benchmarks;

/// <summary>Seeded profiles of any size, with no program behind them.</summary>
internal static class SyntheticProfiles
{
    public const int SegmentsInMethod = 10;
    private const int MethodsInFile = 40;

    /// <summary>Methods that are each a run of <c>if</c> statements, one statement to a line, called from one demand method.</summary>
    public static PackedMap Map(int segments, string? sourceFolder = null)
    {
        int methods = segments / SegmentsInMethod;
        static Segment SegmentOf(int method, int index, int methods) =>
            new()
            {
                Length = 1 + ((method + index) % 3),
                Statements =
                [
                    new Statement(
                        method / MethodsInFile,
                        new SourceSpan(Line(method, index), 1, Line(method, index), 30),
                        StatementRole.Start
                    ),
                ],
                Edges =
                [
                    .. new[] { index + 1, index + 2 }
                        .Take(2 - (index % 2))
                        .Where(next => next < SegmentsInMethod)
                        .Select(next => new Edge(next)),
                ],
                Calls =
                    index % 2 == 1 && (5 * method) + 1 + (index / 2) is var callee && callee < methods
                        ? [new Call($"M{callee}")]
                        : [],
            };
        static int Line(int method, int index) => 1 + (method % MethodsInFile * SegmentsInMethod) + index;
        MethodMap MethodOf(int method) =>
            new(
                $"{method:x16}",
                $"M{method}",
                $"Synthetic.Type{method / MethodsInFile}.Method{method}",
                [.. Enumerable.Range(0, SegmentsInMethod).Select(index => SegmentOf(method, index, methods))]
            )
            {
                IsDemand = method == 0,
            };
        return new PackedMap(
            new AssemblyMap("Synthetic", [.. Enumerable.Range(0, methods).Select(MethodOf)])
            {
                Documents =
                [
                    .. Enumerable.Range(0, (methods / MethodsInFile) + 1).Select(file => Document(file, sourceFolder)),
                ],
            }
        );
    }

    public static Profile Of(PackedMap map, long[] counts, long demands) =>
        new([new AssemblyCounts(map, counts, demands)], demands);

    /// <summary>Counts that the graph can give: each <c>if</c> has its own chance, and one in twenty is never taken.</summary>
    public static Profile Walked(PackedMap map, int demands, int seed)
    {
        var random = new Random(seed);
        long[] counts = new long[map.Map.SegmentCount];
        for (int index = 0; index < counts.Length; index++)
        {
            int method = index / SegmentsInMethod;
            long entries =
                method == 0 ? demands : counts[((method - 1) / 5 * SegmentsInMethod) + 1 + (2 * ((method - 1) % 5))];
            counts[index] =
                index % 2 == 0 ? entries
                : random.Next(20) == 0 ? 0
                : (long)Math.Ceiling(entries * random.NextDouble());
        }

        return Of(map, counts, demands);
    }

    /// <summary>A suite in which each test runs some code that all share, some of its own area, and some from anywhere.</summary>
    public static Profile Suite(PackedMap map, int tests, int methodsInTest)
    {
        var random = new Random(1);
        int methods = map.Map.Methods.Length;
        long[] whole = new long[map.Map.SegmentCount];
        TestPart TestOf(int test)
        {
            int area = random.Next(methods);
            int[] indices =
            [
                .. Enumerable
                    .Range(0, methodsInTest)
                    .Select(pick =>
                        (pick % 3) switch
                        {
                            0 => 1 + random.Next(100),
                            1 => (area + random.Next(200)) % methods,
                            _ => (int)(methods * Math.Pow(random.NextDouble(), 3)),
                        }
                    )
                    .Where(method => method > 0)
                    .Distinct()
                    .Order()
                    .SelectMany(method =>
                        Enumerable
                            .Range(method * SegmentsInMethod, SegmentsInMethod)
                            .Where(index => index % 2 == 0 || random.Next(2) == 0)
                    ),
            ];
            long[] counts = Array.ConvertAll(indices, _ => (long)Math.Exp(4 * random.NextDouble()));
            indices.Zip(counts).ToList().ForEach(entry => whole[entry.First] += entry.Second);
            return new TestPart(
                $"Tests.Case{test}",
                1,
                TimeSpan.FromMilliseconds(1 + random.Next(100)),
                [new SparseCounts(map.Id, indices, counts)]
            );
        }

        ImmutableArray<TestPart> parts = [.. Enumerable.Range(0, tests).Select(TestOf)];
        return Of(map, whole, tests) with { Tests = parts };
    }

    private static SourceDocument Document(int file, string? folder)
    {
        if (folder is null)
        {
            return new SourceDocument($"src/Type{file}.cs", null);
        }

        var random = new Random(file);
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"Type{file}.cs");
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, 2 * MethodsInFile * SegmentsInMethod)
                .Select(_ =>
                    $"        if (value{random.Next(999)} > limit{random.Next(999)}) total += Step{random.Next(9999)}(value);"
                )
        );
        return new SourceDocument(
            path,
            $"SHA256:{Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))}"
        );
    }
}
