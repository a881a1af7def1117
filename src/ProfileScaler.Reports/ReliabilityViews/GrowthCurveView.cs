using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Shows the result of <c>bound growth --rates</c>. See "Growth with known faults" in docs/reference/bounds.md.
/// </summary>
internal static class GrowthCurveView
{
    private const string Assumptions =
        "These are expected values, and have no confidence level. They assume that the table lists every fault, "
        + "that each is fixed as it is found without adding another, and that both profiles are steady.";

    /// <summary>The points of the curve, as multiples of the testing that was asked about.</summary>
    private static readonly double[] Multiples = [0, 0.001, 0.01, 0.1, 1, 10, 100, 1000];

    /// <param name="faults">The faults and their rates.</param>
    /// <param name="testing">The number of tests, or the time under test.</param>
    public static FormulaView Of(KnownFaults faults, double testing)
    {
        var amounts = Multiples.Select(multiple => multiple * testing).Where(double.IsFinite);

        // There is no such thing as part of a test.
        var wholeAmounts = faults.ArePerDemand ? amounts.Select(Math.Floor).Distinct() : amounts;
        var curve = wholeAmounts
            .Select(amount => new Point(amount, faults.UnderTest(amount), faults.InField(amount)))
            .ToList();
        if (!double.IsFinite(faults.UnderTest(0) + faults.InField(0)))
        {
            throw new BadInputException("The rates add up to more than can be computed. Use a shorter unit of time.");
        }

        var inField = faults.InField(testing);
        var view = new FormulaView(Answer(faults, testing, inField), Confidence: null, Assumptions)
        {
            MoreJson = json => WriteCurve(json, curve),
        };
        view.Entries.AddRange(
            Entry.Bound("fieldRate", label: null, inField),
            Entry.Bound("testRate", "Under test", faults.UnderTest(testing)),
            Entry.Name("worstFault", "Worst fault in the field", faults.Worst(testing).Name)
        );
        view.Details.Add(CurveTable(faults, curve));
        return view;
    }

    private static string Answer(KnownFaults faults, double testing, double inField) =>
        faults.ArePerDemand
            ? $"After {Wording.Count((long)testing, "test")}, "
                + $"the expected probability of failure per demand in the field is {Numbers.Bound(inField)}."
            : $"After a time of {Numbers.Given(testing)}, "
                + $"the expected failure rate in the field is {Numbers.Bound(inField)}, in the same unit.";

    private static Listing CurveTable(KnownFaults faults, List<Point> curve)
    {
        Column[] columns =
        [
            Column.Number(faults.ArePerDemand ? "Tests" : "Time"),
            Column.Number("Under test"),
            Column.Number("In the field"),
        ];
        return Listing.Top("Growth", columns, curve, Multiples.Length, CurveRow);
    }

    private static string[] CurveRow(Point point) =>
        [Numbers.Given(point.Testing), Numbers.Bound(point.UnderTest), Numbers.Bound(point.InField)];

    private static void WriteCurve(Utf8JsonWriter json, List<Point> curve) => json.WriteObjects("curve", curve, point =>
        {
            json.WriteNumber("testing", point.Testing);
            json.WriteNumber("testRate", point.UnderTest);
            json.WriteNumber("fieldRate", point.InField);
        });

    private sealed record Point(double Testing, double UnderTest, double InField);
}
