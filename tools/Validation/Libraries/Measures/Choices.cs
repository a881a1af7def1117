namespace Validation.Libraries.Measures;

/// <summary>Ways to choose field files as new tests, and the share of held-out failures that each removes.</summary>
internal static class Choices
{
    public static readonly int[] Counts = [3, 5, 10, 20];

    /// <summary>The chance that so many chosen files include one on which the fault fails.</summary>
    public delegate double ChanceToFind(FaultOutcome fault, int count);

    /// <summary>Each rule, applied to the files that a split offers.</summary>
    public static readonly (string Name, Func<Evidence, Split, ChanceToFind> Choose)[] Rules =
    [
        ("`pick`", (_, split) => InOrder(split.Picks)),
        ("New coverage", (evidence, split) =>
            InOrder(ByNewCoverage(evidence.Comparison, evidence.Files, split.Offered))
        ),
        ("Largest files", (evidence, split) => InOrder(LargestFirst(evidence.Files, split.Offered))),
        ("At random", (_, split) => AtRandom(split.Offered)),
    ];

    /// <summary>The share of the failures on held-out files that go, if each fault that is found is mended.</summary>
    public static double Removed(Evidence evidence, Split split, ChanceToFind chance, int count)
    {
        int HeldOutFailures(FaultOutcome fault) => fault.FailedFiles.Except(split.Offered).Count();

        FaultOutcome[] escaped = evidence.Escaped();
        return escaped.Sum(fault => HeldOutFailures(fault) * chance(fault, count)) / escaped.Sum(HeldOutFailures);
    }

    /// <summary>The exact chance that files drawn without replacement include a failing one.</summary>
    public static double ChanceAtRandom(int files, int failing, int count)
    {
        double allPass = 1;
        for (int drawn = 0; drawn < Math.Min(count, files); drawn++)
        {
            allPass *= Math.Max(0, files - failing - drawn) / (double)(files - drawn);
        }

        return 1 - allPass;
    }

    /// <summary>
    /// Each file enters the most segments that no test or earlier file does. Of equals, it is the largest.
    /// </summary>
    public static int[] ByNewCoverage(ReachComparison comparison, FieldFile[] files, int[] offered)
    {
        HashSet<int> untested =
        [
            .. comparison.Segments.Index().Where(each => each.Item.TestReach == 0).Select(each => each.Index),
        ];
        List<int> left = [.. LargestFirst(files, offered)];
        List<int> chosen = [];
        while (chosen.Count < Counts.Max() && left.Count > 0)
        {
            int best = left.MaxBy(file => files[file].Segments.Count(untested.Contains));
            chosen.Add(best);
            left.Remove(best);
            untested.ExceptWith(files[best].Segments);
        }

        return [.. chosen];
    }

    public static int[] LargestFirst(FieldFile[] files, int[] offered) =>
        [.. offered.OrderByDescending(file => files[file].Size)];

    private static ChanceToFind InOrder(int[] files) =>
        (fault, count) => files.Take(count).Intersect(fault.FailedFiles).Any() ? 1 : 0;

    private static ChanceToFind AtRandom(int[] offered) =>
        (fault, count) => ChanceAtRandom(offered.Length, offered.Intersect(fault.FailedFiles).Count(), count);
}
