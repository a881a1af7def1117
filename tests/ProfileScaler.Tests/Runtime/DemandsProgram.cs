using System.Globalization;
using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>testdata/Hosts/Demands.cs, instrumented once for each configuration.</summary>
public sealed class DemandsProgram : IDisposable
{
    private static readonly string Source = Repository.TestData("Hosts/Demands.cs");
    private static readonly string[] DemandMethods =
    [
        "Direct",
        "Hopping",
        "Pooled",
        "Waiting",
        "Waking",
        "Crossing",
        "Leaving",
        "Returning",
        "Rare",
    ];

    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> release;
    private readonly Lazy<string> debug;

    public DemandsProgram()
    {
        release = new(() => Instrument(OptimizationLevel.Release));
        debug = new(() => Instrument(OptimizationLevel.Debug));
    }

    public string Release => release.Value;

    public string Debug => debug.Value;

    /// <summary>The segment of the statement that follows the first line with this text, after its brace.</summary>
    internal static SegmentRow RowWithin(SegmentTable table, string text) =>
        RowAt(
            table,
            3 + Array.FindIndex(File.ReadAllLines(Source), line => line.Contains(text, StringComparison.Ordinal))
        );

    internal static SegmentRow RowAt(SegmentTable table, int line) =>
        table.Rows.Single(row => row.Segment.Length > 0 && row.Segment.Lines.Contains(line));

    /// <summary>The program's own tally, from its output.</summary>
    internal static List<(int Line, long Reach, long Count)> Tally(Outcome outcome)
    {
        var lines = outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var rows = lines.Select(line =>
            line.Split(' ').Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToList()
        );
        return [.. rows.Select(row => (row[0], (long)row[1], (long)row[2]))];
    }

    internal static (Outcome Outcome, Profile Profile) Record(
        string assembly,
        string perDemand,
        params string[] arguments
    )
    {
        var (outcome, profile) = TestProgram.RecordWith(perDemand, assembly, arguments);
        return (outcome.Succeeded(), profile);
    }

    public void Dispose() => scratch.Dispose();

    private string Instrument(OptimizationLevel build)
    {
        var program = new TestProgram("Demands", Source) { Build = build };
        return program.InstrumentIn(scratch[build.ToString()], [.. DemandMethods.Select(name => $"Shop.{name}")]);
    }
}
