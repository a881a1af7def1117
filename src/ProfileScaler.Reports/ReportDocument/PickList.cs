using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The field demands that a report leads with, in the words of <c>pick</c>.</summary>
/// <param name="Answer">What they would do to the bound.</param>
/// <param name="Items">A sentence or two for each, best first, with the code that it gains most on.</param>
internal sealed record PickList(string Answer, List<NextStep> Items)
{
    public const string Title = "Make these real inputs into tests";

    /// <summary>Null if the report has no picks.</summary>
    public static PickList? Of(Findings findings)
    {
        if (findings.Picks is not { Items.IsEmpty: false } picks)
        {
            return null;
        }

        var view = new PicksView(picks, copies: [], findings.Sources);
        var items = picks.Items.Select(pick => new NextStep(
            $"{view.NameOf(pick.Demand)} {view.WhatItTests(pick)}. The bound becomes {Numbers.Bound(pick.After)}.",
            PicksView.MainCode(pick)
        )
        {
            Code = view.Quote(pick),
        });
        return new PickList(view.Answer, [.. items]);
    }
}
