using ProfileScaler.Tools;
using Validation.Libraries.Data;
using Validation.Libraries.Faults;
using Validation.Libraries.Measures;

namespace Validation.Libraries.RealFaults;

/// <summary>Asks whether the advice on a faulty release would have led to its fault.</summary>
internal static class RealFaultExperiment
{
    private const int MostBytes = 50_000;

    /// <summary>The findings, as Markdown.</summary>
    public static string Run(ProfileScalerCli cli)
    {
        Dictionary<Library, string[]> fields = RealFault
            .All.Select(fault => fault.Library)
            .Distinct()
            .ToDictionary(
                each => each,
                each => FieldFiles.InPackages(FieldFiles.ForRealFaults, each, MostBytes).ToArray()
            );
        return MarkdownTable.Format(
            [
                "Release",
                "Fault",
                "Files that show it",
                "`pick`",
                "New coverage",
                "Largest files",
                "At random",
                "Mended method",
                "Its rank by reach",
                "By executions",
            ],
            RealFault.All.Select(fault => Row(cli, fault, fields[fault.Library]))
        );
    }

    private static string[] Row(ProfileScalerCli cli, RealFault fault, string[] field)
    {
        Console.Error.WriteLine($"Recording {fault.Library.Name} {fault.Faulty}");
        string assembly = Packages.Assembly(fault.Library.Name, fault.Faulty);
        string[] tests = [.. fault.Library.Suite()];
        string[] answers = Release.Answers(assembly, [.. field, .. tests]);
        string[] mended = Release.Answers(Packages.Assembly(fault.Library.Name, fault.Mended), [.. field, .. tests]);
        int[] failing =
        [
            .. Enumerable.Range(0, answers.Length).Where(input => fault.ShowsIn(answers[input], mended[input])),
        ];
        if (failing.Length == 0 || failing.Any(input => input >= field.Length))
        {
            throw new ToolFailedException($"This fault must show in the field and in no test: {fault.Summary}.");
        }

        using var recordings = new LibraryRecordings(cli, assembly, tests);
        recordings.RecordField(field);
        ReachComparison comparison = recordings.Compare().WithoutUnusedCode();

        // The seeded copy serves here only to tell which segments each file enters.
        var map = ProgramMap.Read(recordings.TestProfile, fault.Library.Name);
        var runner = new FaultRunner(new SeededLibrary(assembly, map, comparison.Segments), field, answers);
        FieldFile[] files = [.. field.Select((text, file) => new FieldFile(text.Length, runner.SegmentsOfInput[file]))];
        int[] everyFile = [.. Enumerable.Range(0, field.Length)];
        int count = Choices.Counts.Max();
        return
        [
            $"{fault.Library.Name} {fault.Faulty}",
            fault.Summary,
            $"{failing.Length} of {field.Length:N0}",
            FirstFailing(recordings.Pick(count), failing),
            FirstFailing(Choices.ByNewCoverage(comparison, files, everyFile), failing),
            FirstFailing(Choices.LargestFirst(files, everyFile)[..count], failing),
            $"{100 * Choices.ChanceAtRandom(field.Length, failing.Length, count):F1}%",
            $"`{string.Join('.', fault.Method.Split('.')[^2..])}`",
            RankOf(fault.Method, comparison, segment => segment.ReachContribution),
            RankOf(fault.Method, comparison, segment => segment.Contribution),
        ];
    }

    private static string FirstFailing(int[] chosen, int[] failing)
    {
        int position = Array.FindIndex(chosen, failing.Contains);
        return position < 0 ? "no" : $"number {position + 1}";
    }

    /// <summary>The method's place among those that ran, by the sum of their segments' contributions.</summary>
    private static string RankOf(string method, ReachComparison comparison, Func<RankedSegment, double> contribution)
    {
        Dictionary<string, double> sums = comparison
            .Segments.GroupBy(segment => segment.Method)
            .ToDictionary(segments => segments.Key, segments => segments.Sum(contribution));
        return $"{sums.Values.Count(sum => sum >= sums[method])} of {sums.Count:N0}";
    }
}
