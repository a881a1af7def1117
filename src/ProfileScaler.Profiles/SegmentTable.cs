using ProfileScaler.Input;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Profiles;

/// <summary>A profile as analysis sees it: a row for each segment, whether it was recorded or typed into a table.</summary>
/// <param name="Name">What messages call it, usually its path.</param>
/// <param name="Rows">Its segments.</param>
/// <param name="Demands">T, or null for a table that was given none.</param>
public sealed record SegmentTable(string Name, ImmutableArray<SegmentRow> Rows, long? Demands)
{
    /// <summary>The recording behind the rows, or null for a table.</summary>
    public Profile? Recording { get; private init; }

    /// <summary>The number of failed tests or runs.</summary>
    public long Failures => Recording?.Failures ?? 0;

    /// <summary>False if some counts are known to be missing.</summary>
    public bool Complete => Recording?.Complete ?? true;

    internal bool RowsFollowRecording { get; init; } = true;

    internal bool HasFlowGraph =>
        RowsFollowRecording && Recording is { } profile && !profile.Assemblies.Any(assembly => assembly.Map.Imported);

    /// <summary>What every result that rests on it must say.</summary>
    internal IEnumerable<string> Doubts =>
        new[]
        {
            Complete
                ? null
                : $"{Name} is incomplete: a process was killed or still running, so its last counts are missing.",
            DoubleCountWarning,
        }.OfType<string>();

    internal string? DoubleCountWarning =>
        Recording is { CountsTwice: true }
            ? $"{Name} counts some executions twice: it was merged from profiles that cover the same stretch of a process. Merge only the latest, or windows from 'collect --since'."
            : null;

    /// <summary>Reads a <c>.psprof</c> file, or a table with the columns <c>segment</c>, <c>length</c>, and <c>count</c> or <c>rate</c>.</summary>
    /// <exception cref="BadInputException">The file is missing, damaged, or neither of these.</exception>
    public static SegmentTable Read(string path, ReadOptions? options = null) =>
        ProfileReader.ReadTable(path, options ?? new ReadOptions());

    /// <summary>Lists a recording's segments. Where it holds several builds, methods with the same code are added together.</summary>
    public static SegmentTable Of(Profile profile, string name) =>
        new(name, ProfileRows.Of(profile), profile.Demands) { Recording = profile };

    /// <summary>Nothing measured must never pass for a good result.</summary>
    internal void RequireSomeCodeRan()
    {
        if (!Rows.Any(row => row.Ran && row.Segment.Length > 0))
        {
            throw new BadInputException(
                $"No code of any length ran in {Name}, so there is nothing to analyse. Record it again."
            );
        }
    }

    /// <summary>T, where a formula cannot do without it.</summary>
    internal long RequireDemands(string need, string option) =>
        Demands
        ?? throw new BadInputException(
            $"The number of demands behind {Name} is needed {need}. Give it with {option} N."
        );

    internal double RateOf(SegmentRow row, string demandsOption) =>
        row.Rate
        ?? row.Count.GetValueOrDefault() / (double)RequireDemands("to turn its counts into rates", demandsOption);

    /// <summary>The executions of one row, if they are known or follow from its rate.</summary>
    internal double? Executions(SegmentRow row) => row.Count ?? row.Rate * Demands;
}
