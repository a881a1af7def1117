using System.CommandLine;
using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Systems;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Plans every fault tree in a folder, and checks the results against a table of reference values.</summary>
internal static class FaultTreesCommand
{
    private const double MostSeconds = 10;
    private const double MostMegabytes = 2048;

    public static Command Create()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER")
        {
            Description = "A folder of Open-PSA models, one to a file.",
        }.AcceptExistingOnly();
        var reference = new Option<FileInfo>("--reference")
        {
            Description =
                "A Markdown table: file, components, cutsets, Nmin with one test each, Nmin with uneven tests, H.",
        }.AcceptExistingOnly();
        var command = new Command("fault-trees", "Time plan system on each model in a folder.") { folder, reference };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), parsed.GetValue(reference)));
        return command;
    }

    private static int Run(DirectoryInfo folder, FileInfo? table)
    {
        var cli = ProfileScalerCli.Build();
        var references = table is null ? [] : ReadReferences(table);
        var (rows, failures) = (new List<string[]>(), 0);
        foreach (
            var path in folder
                .EnumerateFiles("*.xml")
                .Select(file => file.FullName)
                .Union(references.Keys)
                .Order(StringComparer.Ordinal)
        )
        {
            var expected = references.GetValueOrDefault(path);
            if (Read(path) is not { } structure)
            {
                failures += expected is null ? 0 : 1;
                continue;
            }

            var run = cli.Measure("plan", "system", path, "--budget", "1000000", "--json");
            var plan = ChildProcess.ParseJson<Plan>(run.Output);
            var search = new CutsetSearch(structure);
            string NMin(Func<string, long> testsOf)
            {
                long[] tests = [.. structure.Components.Select(testsOf)];
                return $"{search.Lightest(tests).Sum(component => tests[component])}";
            }

            string[] found = [$"{plan.Tests.Count}", NMin(_ => 1), NMin(UnevenTests), plan.ExactH ?? "inexact"];
            var fault =
                expected?.SequenceEqual(found) == false ? $"expected {string.Join(", ", expected)}"
                : run.Seconds > MostSeconds || run.PeakMegabytes > MostMegabytes ? "over the limit"
                : null;
            failures += fault is null ? 0 : 1;
            rows.Add([
                Path.GetFileName(path),
                .. found,
                $"{plan.NMin}",
                $"{plan.Gap:G2}",
                .. run.Cells,
                fault ?? (expected is null ? "" : "matches"),
            ]);
            Console.Error.WriteLine(string.Join(' ', rows[^1]));
        }

        Console.WriteLine(
            MarkdownTable.Format(
                [
                    "Model",
                    "Components",
                    "Nmin, one each",
                    "Nmin, uneven",
                    "H",
                    "Nmin, planned",
                    "Gap",
                    .. Measurement.Headings,
                    "Check",
                ],
                rows
            )
        );
        Console.WriteLine($"{rows.Count} models planned, {failures} failed a check. {Hardware.Describe()}");
        return failures == 0 && rows.Count > 0 ? 0 : 1;
    }

    private static SystemStructure? Read(string path)
    {
        try
        {
            return SystemModel.Read([path], new SystemModelOptions());
        }
        catch (BadInputException refusal)
        {
            Console.Error.WriteLine($"Skipped: {refusal.Message}");
            return null;
        }
    }

    private static long UnevenTests(string component) =>
        100 + (37 * Encoding.UTF8.GetBytes(component).Sum(part => part) % 900);

    // The table names each model by its path from the table's own folder.
    private static Dictionary<string, string[]> ReadReferences(FileInfo table)
    {
        var references = File.ReadLines(table.FullName)
            .Select(line => line.Split('|').Select(cell => cell.Trim(' ', '`')).ToArray())
            .Where(cells => cells.Length == 8 && cells[1].EndsWith(".xml", StringComparison.Ordinal))
            .ToDictionary(
                cells => Path.GetFullPath(cells[1], table.DirectoryName!),
                cells => new[] { cells[2], cells[4], cells[5], cells[6] }
            );
        return references.Count > 0
            ? references
            : throw new ToolFailedException($"{table} has no table of reference values.");
    }

    private sealed record Plan(long NMin, double Gap, string? ExactH, Dictionary<string, long> Tests);
}
