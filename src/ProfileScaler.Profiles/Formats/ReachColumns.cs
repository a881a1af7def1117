using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Reads and checks the reach of a table's rows. See docs/reference/tables.md.</summary>
internal sealed class ReachColumns
{
    /// <summary>The demands that entered the segment. In a table of rates with no T, it is their share.</summary>
    public const string Reach = "reach";

    /// <summary>The demands that the reach rests on, if they are only a sample of T.</summary>
    public const string Sample = "reach_demands";

    /// <summary>An export's own <see cref="SegmentRow.ReachShare"/>, which can be above the reach over T.</summary>
    public const string Share = "reach_share";

    /// <summary>How far a rounded rate may put a row's executions below its reach.</summary>
    private const double RoundingOfRates = 1.01;

    private readonly long? demands;
    private readonly long? sample;
    private readonly bool holdsShares;

    /// <param name="table">The table.</param>
    /// <param name="demands">Its T, if that is known.</param>
    public ReachColumns(Table table, long? demands)
    {
        this.demands = demands;
        sample = SampleSize(table, demands);
        holdsShares = demands is null && !table.Has("count");
        var hasReach = table.Rows.Any(cells => !cells.IsBlank(Reach));
        Basis = hasReach ? new ReachBasis(sample ?? demands, IsSample: sample is not null, OutsideShare: 0) : null;
    }

    /// <summary>Null if no row has a reach.</summary>
    public ReachBasis? Basis { get; }

    /// <summary>The row with its reach, if the table has any.</summary>
    /// <exception cref="BadInputException">The reach cannot be right.</exception>
    public SegmentRow AddTo(SegmentRow row, TableRow cells)
    {
        if (Basis is null)
        {
            return row;
        }

        // To pass over the whole column for one gap would take the figures by reach out of a gate.
        if (cells.IsBlank(Reach))
        {
            return row.Ran
                ? throw cells.Error($"the reach of '{row.Segment.Id}' is blank, though the segment ran. Fill it in.")
                : row with
                {
                    Reach = holdsShares ? null : 0,
                    ReachShare = 0,
                };
        }

        if (holdsShares)
        {
            return row with { ReachShare = ReadShare(row, cells) };
        }

        var reach = cells.Count(Reach);
        RequirePossible(reach, row, cells);

        // A sample can miss a segment that ran. At least one demand entered it, and it is not known how many more.
        if (reach == 0 && row.Ran)
        {
            return row with { Reach = 1 };
        }

        if (cells.IsBlank(Share) || demands is null)
        {
            return row with { Reach = reach, ReachShare = reach / (double?)(sample ?? demands) };
        }

        var leastShare = reach / (double)demands.Value;
        return row with { Reach = reach, ReachShare = Math.Clamp(cells.Number(Share), leastShare, 1) };
    }

    private static long? SampleSize(Table table, long? demands)
    {
        var filled = table.Rows.Where(cells => !cells.IsBlank(Sample));
        var sizes = filled.Select(cells => cells.Count(Sample)).Distinct().ToList();
        if (sizes.Count > 1 || sizes.Exists(size => size == 0 || size > demands))
        {
            throw new BadInputException(
                $"In {table.Path}, {Sample} must be one number for all rows, "
                    + "above 0 and at most the number of demands. "
                    + "Correct it, or delete the column."
            );
        }

        return sizes.Count == 0 || sizes[0] == demands ? null : sizes[0];
    }

    private static double ReadShare(SegmentRow row, TableRow cells)
    {
        var share = cells.Number(Reach);
        if (share > 1)
        {
            throw Error(
                row,
                cells,
                "is a number of demands, so T is needed. Give it with --demands, --test-demands or --field-demands"
            );
        }

        RequireFitsExecutions(
            share,
            row.Rate.GetValueOrDefault() * RoundingOfRates,
            "its rate",
            mayBeZero: false,
            row,
            cells
        );
        return share;
    }

    private static void RequireFitsExecutions(
        double reach,
        double executions,
        string name,
        bool mayBeZero,
        SegmentRow row,
        TableRow cells
    )
    {
        if (reach > executions)
        {
            throw Error(row, cells, $"is above {name}, though each demand that enters a segment runs it. Correct it");
        }

        if (reach == 0 && row.Ran && !mayBeZero)
        {
            throw Error(row, cells, "is 0, though the segment ran, so some demand entered it. Correct it");
        }
    }

    private static BadInputException Error(SegmentRow row, TableRow cells, string fault) =>
        cells.Error($"the reach of '{row.Segment.Id}', {cells.Text(Reach)}, {fault}.");

    private void RequirePossible(long reach, SegmentRow row, TableRow cells)
    {
        var executions = row.Count ?? (row.Rate.GetValueOrDefault() * demands.GetValueOrDefault() * RoundingOfRates);
        var name = row.Count is null ? "the executions that its rate gives" : "its count";
        RequireFitsExecutions(reach, executions, name, mayBeZero: sample is not null, row, cells);

        var most = sample ?? demands;
        if (reach > most)
        {
            throw Error(
                row,
                cells,
                $"is above the {Wording.Count(most.Value, "demand")} that it rests on. Correct one of them"
            );
        }
    }
}
