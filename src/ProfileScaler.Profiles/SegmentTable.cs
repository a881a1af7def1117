using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Selection;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Profiles;

/// <summary>
/// A profile as analysis sees it: a row for each segment, whether it was recorded or typed into a table.
/// </summary>
/// <param name="Name">What messages call it, usually its path.</param>
/// <param name="Rows">Its segments.</param>
/// <param name="Demands">T, the number of demands, or null for a table that was given none.</param>
public sealed record SegmentTable(string Name, ImmutableArray<SegmentRow> Rows, long? Demands)
{
    /// <summary>The recording behind the rows, or null for a table.</summary>
    public Profile? Recording { get; private init; }

    /// <summary>The number of failed tests or runs.</summary>
    public long Failures => Notes.Failures;

    /// <summary>
    /// The number of demands that the rows' reach rests on, which is below T for a sample. Null if there is no reach.
    /// </summary>
    public long? ReachDemands => ReachBasis?.Demands;

    /// <summary>Null if no row has reach.</summary>
    internal ReachBasis? ReachBasis { get; init; }

    /// <summary>Whether the reach of every row is known.</summary>
    internal bool HasReach =>
        ReachBasis is not null && Rows.All(row => row.Reach is not null || row.ReachShare is not null);

    /// <summary>False if some counts are known to be missing.</summary>
    public bool Complete => !Notes.Incomplete;

    /// <summary>What its file says of the counts as a whole.</summary>
    internal ProfileNotes Notes { get; init; } = ProfileNotes.None;

    /// <summary>The options that narrowed its scope, as the user wrote them, or null if it is whole.</summary>
    internal string? NarrowedBy { get; init; }

    /// <summary>The rows to list, which are those that the user has not left out.</summary>
    internal IEnumerable<SegmentRow> RowsInScope => Rows.Where(row => !row.Segment.IsLeftOut);

    /// <summary>Whether no code of any length ran.</summary>
    internal bool IsEmpty => !Rows.Any(row => row.Ran && row.Segment.Length > 0);

    /// <summary>Whether the user has allowed it to be analysed even if it is empty.</summary>
    internal bool MayBeEmpty { get; init; }

    /// <summary>False once the rows have been restated in the segments of another build.</summary>
    internal bool RowsFollowRecording { get; init; } = true;

    /// <summary>Whether any row was restated from or to an older map, which does not list every constant.</summary>
    internal bool MatchedWithoutOperands { get; init; }

    /// <summary>Null unless its counts are not measured, but carried over from an earlier build.</summary>
    internal CarriedOver? CarriedOver { get; init; }

    /// <summary>Whether the recording's maps give the edges and calls between exactly these rows.</summary>
    internal bool HasFlowGraph =>
        RowsFollowRecording && Recording is not null && !Recording.Assemblies.Any(assembly => assembly.Map.Imported);

    /// <summary>The warnings that every result which rests on this profile must carry.</summary>
    internal IEnumerable<string> Doubts => Doubt.Against(this).Select(doubt => doubt.Warning);

    /// <summary>The warning for a profile that was merged from overlapping parts, or null for any other.</summary>
    internal string? DoubleCountWarning =>
        Doubt.Against(Name, Notes).Find(doubt => doubt.Kind == DoubtKind.CountedTwice)?.Warning;

    /// <summary>
    /// Reads a <c>.psprof</c> file, or a table with the columns <c>segment</c>, <c>length</c>, and <c>count</c> or
    /// <c>rate</c>.
    /// </summary>
    /// <exception cref="BadInputException">The file is missing, damaged, or neither of these.</exception>
    public static SegmentTable Read(string path, ReadOptions? options = null) =>
        Narrowing.Apply(ProfileReader.ReadTable(path, options ?? new ReadOptions()), options?.Scope);

    /// <summary>
    /// Lists a recording's segments. Where it holds several builds, methods with the same code are added together.
    /// </summary>
    public static SegmentTable Of(Profile profile, string name) =>
        new(name, ProfileRows.Of(profile), profile.Demands)
        {
            Recording = profile,
            Notes = ProfileNotes.Of(profile),
            ReachBasis = ReachBasis.Of(profile),
        };

    /// <summary>Refuses a profile in which nothing was measured, which could pass for a good result.</summary>
    internal void RequireSomeCodeRan()
    {
        if (IsEmpty && !MayBeEmpty)
        {
            var remedy = NarrowedBy is null ? "Record it again." : $"Its scope is narrowed by {NarrowedBy}: widen it.";
            throw new BadInputException(
                $"No code of any length ran in {Name}, so there is nothing to analyse. {remedy}"
            );
        }
    }

    /// <summary>The number of demands, for a formula that cannot do without it.</summary>
    /// <param name="need">Why it is needed, in words that follow "is needed" in the message.</param>
    /// <param name="option">The command-line option with which the user can give it.</param>
    internal long RequireDemands(string need, string option) =>
        Demands
        ?? throw new BadInputException(
            $"The number of demands behind {Name} is needed {need}. Give it with {option} N."
        );

    /// <summary>A row's executions per demand. If the row has only a count, the demands must be known.</summary>
    internal double RateOf(SegmentRow row, string demandsOption)
    {
        if (row.Rate is not null)
        {
            return row.Rate.Value;
        }

        var demands = RequireDemands("to turn its counts into rates", demandsOption);
        return row.Count.GetValueOrDefault() / (double)demands;
    }

    /// <summary>
    /// p′(j), the share of the demands that enter a row's segment. Where that was not recorded it is min(1, q′(j)),
    /// which errs high.
    /// </summary>
    internal double ReachShareOf(SegmentRow row, string demandsOption)
    {
        if (row.ReachShare is not null)
        {
            return row.ReachShare.Value;
        }

        return Math.Min(1, RateOf(row, demandsOption));
    }

    /// <summary>The executions of one row, if they are known or follow from its rate.</summary>
    internal double? Executions(SegmentRow row) => row.Count ?? (row.Rate * Demands);
}
