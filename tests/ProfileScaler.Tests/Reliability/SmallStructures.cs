using ProfileScaler.Reliability;

namespace ProfileScaler.Tests.Reliability;

/// <summary>Random structures that are small enough to try every set of components.</summary>
internal static class SmallStructures
{
    public static void Sample(int count, Action<Random> check) =>
        Enumerable.Range(0, count).ToList().ForEach(seed => check(new Random(seed)));

    public static SystemStructure Random(Random random, int mostComponents)
    {
        var components = random.Next(1, mostComponents + 1);
        List<int> unused = [.. Enumerable.Range(0, components)];
        List<Gate> gates = [];
        while (gates.Count == 0 || unused.Count > 1)
        {
            int[] fresh = [.. unused.OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            ImmutableArray<int> inputs =
            [
                .. fresh,
                .. Enumerable.Range(0, random.Next(3)).Select(_ => random.Next(components + gates.Count)),
            ];
            unused.RemoveAll(fresh.Contains);
            unused.Add(components + gates.Count);
            gates.Add(new Gate(random.Next(1, inputs.Length + 1), inputs));
        }

        return new([.. Enumerable.Range(0, components).Select(component => $"c{component}")], [.. gates]);
    }

    public static List<int[]> Cutsets(SystemStructure structure) =>
        [.. Subsets(structure).Where(set => Fails(structure, set))];

    public static List<int[]> SuccessPaths(SystemStructure structure) =>
        [
            .. Subsets(structure)
                .Where(set => !Fails(structure, [.. Enumerable.Range(0, structure.Components.Length).Except(set)])),
        ];

    public static bool Fails(SystemStructure structure, int[] failed) =>
        structure.Fails([.. structure.Components.Select((_, component) => failed.Contains(component))]);

    private static IEnumerable<int[]> Subsets(SystemStructure structure) =>
        Enumerable
            .Range(0, 1 << structure.Components.Length)
            .Select(bits =>
                Enumerable
                    .Range(0, structure.Components.Length)
                    .Where(component => ((bits >> component) & 1) == 1)
                    .ToArray()
            );
}
