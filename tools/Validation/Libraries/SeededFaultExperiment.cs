using ProfileScaler.Tools;
using Validation.Libraries.Data;
using Validation.Libraries.Faults;
using Validation.Libraries.Measures;

namespace Validation.Libraries;

/// <summary>Seeds faults in a real library, and gathers what the product predicts and what the faults do.</summary>
internal static class SeededFaultExperiment
{
    private const int FileCount = 300;
    private const int FewestFiles = 40;
    private const int MostBytes = 12_000;
    private const int Halvings = 3;
    private const int Seed = 1;

    // The switchboard ends deep recursion long before this. The rest is room for handlers that throw in their turn.
    private const int StackBytes = 512 << 20;

    public static Evidence Run(ProfileScalerCli cli, Library library, string? fieldFolder)
    {
        string assembly = Packages.Assembly(library.Name, library.Version);
        string[] tests = [.. library.Suite()];
        IEnumerable<string> texts = fieldFolder is null
            ? FieldFiles.InPackages(FieldFiles.ForSeededFaults, library, MostBytes)
            : FieldFiles.InFolder(fieldFolder, library, MostBytes);
        string[] field = [.. texts.Take(FileCount)];
        if (field.Length < FewestFiles)
        {
            throw new ToolFailedException(
                $"{library.Name} needs {FewestFiles} distinct {string.Join(" or ", library.Extensions)} files of up to "
                    + $"{MostBytes:N0} bytes, and there are {field.Length}."
            );
        }

        Console.Error.WriteLine($"Recording {library.Name}: {tests.Length} tests and {field.Length} field files");
        using var recordings = new LibraryRecordings(cli, assembly, tests);
        recordings.RecordField(field);
        ReachComparison comparison = recordings.Compare().WithoutUnusedCode();

        var map = ProgramMap.Read(recordings.TestProfile, library.Name);
        var seeded = new SeededLibrary(assembly, map, comparison.Segments);
        string[] inputs = [.. field, .. tests];
        var runner = new FaultRunner(seeded, inputs, Release.Answers(assembly, inputs));
        FaultSite[] sites = [.. seeded.Sites.Where(runner.IsReached)];
        new Random(Seed).Shuffle(sites);
        FaultSite[] tried = [.. sites.Take(library.Faults)];

        Console.Error.WriteLine($"Trying {tried.Length} of {sites.Length} faults");
        FaultOutcome[] faults = OnLargeStack(() => Try(runner, tried, field.Length));

        Console.Error.WriteLine("Picking");
        return new Evidence(
            $"{library.Name} {library.Version}",
            comparison,
            Files: [.. field.Select((text, file) => new FieldFile(text.Length, runner.SegmentsOfInput[file]))],
            Reached: [.. runner.SegmentsOfInput.SelectMany(segments => segments).Distinct().Order()],
            sites.Length,
            faults,
            Voided: tried.Length - faults.Length,
            Splits: [.. Halves(field.Length).Select(half => PickFrom(half, field, recordings))]
        );
    }

    /// <summary>The runner's inputs are the field's files, and after them the tests.</summary>
    private static FaultOutcome[] Try(FaultRunner runner, FaultSite[] sites, int files)
    {
        List<FaultOutcome> outcomes = [];
        foreach (FaultSite site in sites)
        {
            if (runner.Failures(site) is int[] failing)
            {
                int[] failedFiles = [.. failing.Where(input => input < files)];
                outcomes.Add(new(site.Kind, site.Segment, failing.Length - failedFiles.Length, failedFiles));
            }
        }

        return [.. outcomes];
    }

    private static IEnumerable<int[]> Halves(int files)
    {
        var random = new Random(Seed);
        for (int halving = 0; halving < Halvings; halving++)
        {
            int[] shuffled = [.. Enumerable.Range(0, files)];
            random.Shuffle(shuffled);
            yield return shuffled[..(files / 2)];
            yield return shuffled[(files / 2)..];
        }
    }

    /// <summary>Only the offered half is recorded, so <c>pick</c> knows nothing of the files that judge it.</summary>
    private static Split PickFrom(int[] offered, string[] field, LibraryRecordings recordings)
    {
        recordings.RecordField(offered.Select(file => field[file]));
        return new Split(offered, [.. recordings.Pick(Choices.Counts.Max()).Select(position => offered[position])]);
    }

    private static FaultOutcome[] OnLargeStack(Func<FaultOutcome[]> work)
    {
        FaultOutcome[] result = [];
        var thread = new Thread(() => result = work(), StackBytes);
        thread.Start();
        thread.Join();
        return result;
    }
}
