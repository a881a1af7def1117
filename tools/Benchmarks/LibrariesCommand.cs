using System.CommandLine;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>
/// Checks that instrumenting does no harm to ten public libraries, and that their maximum rates hold.
/// </summary>
internal static class LibrariesCommand
{
    private const int ProblemsShownPerLibrary = 10;

    public static Command Create()
    {
        var command = new Command(
            "libraries",
            "Instrument ten libraries, compile every method, compare their output, and check their maximum rates."
        );
        command.SetAction(_ => Run());
        return command;
    }

    private static int Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        var plain = LibrariesProgram.Build();
        var outputBefore = ChildProcess.ParseJson<Dictionary<string, string>>(plain.Run("exercise"));
        string[] names = [.. outputBefore.Keys];
        LibrariesProgram instrumented = plain.Instrument(cli, names, scratch["instrumented"]);

        Console.Error.WriteLine("Compiling every method, before and after");
        var verdictsBefore = Compile(plain, names);
        var verdictsAfter = Compile(instrumented, names);

        Console.Error.WriteLine("Recording the workloads");
        string profile = scratch["libraries.psprof"];
        var outputAfter = ChildProcess.ParseJson<Dictionary<string, string>>(
            instrumented.Record(cli, profile, "exercise")
        );
        ILookup<string, Segment> segments = cli.Json<Profile>("show", profile)
            .Segments.ToLookup(segment => segment.Assembly);

        Console.Error.WriteLine("Holding a second workload against the maximum rates");
        string second = scratch["second.psprof"];
        instrumented.Record(cli, second, "vary");
        MaximumRateCheck[] rates = MaximumRateCheck.Of(cli, profile, second);

        int ofRewriting = Report([
            .. names.Select(name => new LibraryCheck(
                name,
                Methods: verdictsBefore[name].Length,
                Accepted: verdictsBefore[name].Count(verdict => verdict.Refusal is null),
                NewlyRefused: [.. NewlyRefused(verdictsBefore[name], verdictsAfter[name])],
                SameOutput: outputBefore[name] == outputAfter[name],
                Segments: segments[name].Count(),
                SegmentsRun: segments[name].Count(segment => segment.Count > 0)
            )),
        ]);
        return Math.Max(ofRewriting, MaximumRateCheck.Report(rates));
    }

    private static Dictionary<string, Verdict[]> Compile(LibrariesProgram program, string[] names) =>
        ChildProcess.ParseJson<Dictionary<string, Verdict[]>>(program.Run(["compile", .. names]));

    private static IEnumerable<Verdict> NewlyRefused(Verdict[] before, Verdict[] after)
    {
        Dictionary<string, Verdict> rewritten = after.ToDictionary(verdict => verdict.Method);
        HashSet<string> original = [.. before.Select(verdict => verdict.Method)];

        // The methods that instrumenting added must compile too.
        return before
            .Where(verdict => verdict.Refusal is null)
            .Select(verdict =>
                rewritten.GetValueOrDefault(verdict.Method) ?? verdict with { Refusal = "The method is gone." }
            )
            .Concat(after.Where(verdict => !original.Contains(verdict.Method)))
            .Where(verdict => verdict.Refusal is not null);
    }

    private static int Report(LibraryCheck[] checks)
    {
        Console.WriteLine(
            MarkdownTable.Format(
                ["Library", "Methods", "Compiled before", "Refused after", "Output", "Segments", "Segments run"],
                checks.Select(check =>
                    new[]
                    {
                        check.Name,
                        $"{check.Methods:N0}",
                        $"{check.Accepted:N0}",
                        $"{check.NewlyRefused.Length:N0}",
                        check.SameOutput ? "same" : "DIFFERENT",
                        $"{check.Segments:N0}",
                        $"{check.SegmentsRun:N0}",
                    }
                )
            )
        );

        string[] problems = [.. checks.SelectMany(check => Problems(check).Take(ProblemsShownPerLibrary))];
        Array.ForEach(problems, Console.Error.WriteLine);
        return problems.Length == 0 ? 0 : 1;
    }

    private static IEnumerable<string> Problems(LibraryCheck check)
    {
        if (check.Accepted == 0)
        {
            yield return $"{check.Name}: the JIT compiled none of the original's methods, so nothing was checked.";
        }

        if (!check.SameOutput)
        {
            yield return $"{check.Name}: the workload's output changed.";
        }

        if (check.SegmentsRun == 0)
        {
            yield return $"{check.Name}: the profile has no counts.";
        }

        foreach (Verdict verdict in check.NewlyRefused)
        {
            yield return $"{check.Name}: {verdict.Method}: {verdict.Refusal}";
        }
    }

    private sealed record LibraryCheck(
        string Name,
        int Methods,
        int Accepted,
        Verdict[] NewlyRefused,
        bool SameOutput,
        int Segments,
        int SegmentsRun
    );

    private sealed record Verdict(string Method, string? Refusal);

    private sealed record Profile(Segment[] Segments);

    private sealed record Segment(string Assembly, long Count);
}
