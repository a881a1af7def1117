using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Lists the places, which are usually source lines, that add most to the scale factor of one model.</summary>
/// <param name="comparison">The result.</param>
/// <param name="model">The model, whose scale factor must be known.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table.</param>
internal sealed class ComparedPlaces(Comparison comparison, EvidenceModel model, SourceExcerpts sources, int top)
{
    /// <summary>What a list calls the one row into which it folds start-up code.</summary>
    public const string StartUpName = "Start-up code, which tests in one process run only once";

    private readonly UntestedParts parts = UntestedParts.Of(comparison);

    private bool ByReach => model == EvidenceModel.Reach;

    /// <summary>The share of the model's scale factor that some segments make up.</summary>
    public double ShareOf(IEnumerable<ComparedSegment> rows)
    {
        var total = ByReach ? comparison.ReachScaleFactor.Value!.Value : comparison.ScaleFactor;
        return total > 0 ? rows.Sum(TermOf) / total : 0;
    }

    public Listing Largest(string title) => Table(title, comparison.Segments.Where(row => TermOf(row) > 0));

    /// <summary>The ids of the segments at those places of <see cref="Largest"/> whose row says NEVER.</summary>
    public IEnumerable<string> MarkedNever()
    {
        var topPlaces = PlacesByShare(comparison.Segments).Take(top);
        var markedPlaces = topPlaces.Where(place => MainSegment(place).NeverTested);
        return markedPlaces.SelectMany(place => place).Select(row => row.Segment.Id);
    }

    public Listing Table(string title, IEnumerable<ComparedSegment> rows)
    {
        var inTest = Column.Number(ByReach ? "Tests" : "Test rate");
        var inField = Column.Number(ByReach ? "Field demands" : "Field rate");
        return Listing.Top(
            title,
            [Column.Number("Share"), inTest, inField, Column.Text("Where")],
            PlacesByShare(rows),
            top,
            Row
        );
    }

    /// <summary>By reach, start-up code can fill the list, and no new test helps it, so it shares one row.</summary>
    private bool IsFolded(ComparedSegment row) => ByReach && row.IsStartUp;

    private double TermOf(ComparedSegment row) => ByReach ? row.ReachContribution!.Value : row.Contribution;

    /// <summary>Of the segments at one place, the one that adds most. The place's row shows its figures.</summary>
    private ComparedSegment MainSegment(IEnumerable<ComparedSegment> place) => place.MaxBy(TermOf)!;

    private string[] Row(IEnumerable<ComparedSegment> place)
    {
        var main = MainSegment(place);
        if (IsFolded(main))
        {
            return [Numbers.Percent(ShareOf(place)), Numbers.Dash, Numbers.Dash, StartUpName];
        }

        var inTest = Numbers.RoundedOrDash(ByReach ? main.TestReach : main.TestRate);
        var inField = ByReach ? Numbers.Percent(main.FieldReachShare) : Numbers.Rounded(main.FieldRate);
        return
        [
            Numbers.Percent(ShareOf(place)),
            main.NeverTested ? "NEVER" : inTest,
            inField + CarriedUseView.Mark(main.Segment),
            sources.Describe(main.Segment, untestedPart: main.NeverTested ? parts.At(main.Segment) : null),
        ];
    }

    private List<IEnumerable<ComparedSegment>> PlacesByShare(IEnumerable<ComparedSegment> rows)
    {
        var places = rows.GroupBy(row => IsFolded(row) ? default : SourceExcerpts.PlaceKey(row.Segment));
        return [.. places.OrderByDescending(ShareOf)];
    }
}
