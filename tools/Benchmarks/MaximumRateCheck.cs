using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>
/// One library's rates under a second workload, held against the maximum rates that follow from its first.
/// </summary>
/// <param name="Name">The library.</param>
/// <param name="WithMaximum">Its segments that have a length and a finite maximum, and so could fail the check.</param>
/// <param name="Run">Its segments with a length that the second workload ran.</param>
/// <param name="NewlyRun">Those of them that the first did not.</param>
/// <param name="Exceeded">Describes each that is above its maximum.</param>
internal sealed record MaximumRateCheck(string Name, int WithMaximum, int Run, int NewlyRun, string[] Exceeded)
{
    private const int ProblemsShownPerLibrary = 10;
    private const double Rounding = 1 + 1e-9;

    /// <summary>The rates are compared here, so that the check does not rest on the one in <c>worst-case</c>.</summary>
    public static MaximumRateCheck[] Of(ProfileScalerCli cli, string first, string second)
    {
        var limits = cli.Json<Rows<Limit>>("worst-case", "--test", first).Segments.ToDictionary(limit => limit.Id);
        var ran = cli.Json<Rows<Use>>("show", second).Segments.Where(use => use.Length > 0 && use.Rate > 0);
        return
        [
            .. ran.GroupBy(use => use.Assembly)
                .OrderBy(library => library.Key, StringComparer.Ordinal)
                .Select(library => new MaximumRateCheck(
                    library.Key,
                    WithMaximum: limits.Values.Count(limit => limit.Assembly == library.Key && limit.IsFinite),
                    Run: library.Count(),
                    NewlyRun: library.Count(use => limits[use.Id].TestRate == 0),
                    Exceeded:
                    [
                        .. library
                            .Where(use => use.Rate > limits[use.Id].MaxRate * Rounding)
                            .Select(use => $"{use.Method} has the rate {use.Rate}, above {limits[use.Id].MaxRate}."),
                    ]
                )),
        ];
    }

    /// <summary>Prints the checks, and returns the exit code.</summary>
    public static int Report(MaximumRateCheck[] checks)
    {
        Console.WriteLine(
            MarkdownTable.Format(
                [
                    "Library",
                    "Segments with a maximum",
                    "Run by the second workload",
                    "Not by the first",
                    "Above the maximum",
                ],
                checks.Select(check =>
                    new[]
                    {
                        check.Name,
                        $"{check.WithMaximum:N0}",
                        $"{check.Run:N0}",
                        $"{check.NewlyRun:N0}",
                        $"{check.Exceeded.Length:N0}",
                    }
                )
            )
        );

        string[] problems = [.. checks.SelectMany(check => check.Exceeded.Take(ProblemsShownPerLibrary))];
        Array.ForEach(problems, Console.Error.WriteLine);
        return problems.Length == 0 ? 0 : 1;
    }

    private sealed record Rows<T>(T[] Segments);

    private sealed record Limit(string Id, string Assembly, double Length, double TestRate, double? MaxRate)
    {
        public bool IsFinite => Length > 0 && MaxRate is not null;
    }

    private sealed record Use(string Id, string Assembly, string Method, double Length, double Rate);
}
