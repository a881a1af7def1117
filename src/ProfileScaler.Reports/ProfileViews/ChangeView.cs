using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Changes;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows what a change does beside its target branch: to the bound, and to the lines that are untested.
/// </summary>
/// <param name="change">The result.</param>
/// <param name="model">The model that the user chose for the bound, or null for the larger.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most lines to list.</param>
internal sealed class ChangeView(Change change, EvidenceModel? model, SourceExcerpts sources, int top)
{
    public const string Title = "Lines of this change that the field will run and no test does";

    /// <summary>One entry for each line of source, the most used first.</summary>
    public List<ChangedLine> Lines { get; } =
    [.. change.Lines.DistinctBy(line => SourceExcerpts.PlaceKey(line.Segment))];

    public string Answer => $"{Untested()} {Bound()}";

    public static string Describe(ChangeCause cause) =>
        cause switch
        {
            ChangeCause.Changed => "changed",
            ChangeCause.NoLongerTested => "no longer tested",
            ChangeCause.NewlyUsed => "newly used",
            _ => "used more",
        };

    /// <summary>What the tests miss of a line, or null if that is all of it.</summary>
    public string? PartOf(ChangedLine line) => change.Parts.At(line.Segment);

    public Listing Table()
    {
        Column[] columns = [Column.Number("Field demands"), Column.Text("It is"), Column.Text("Where")];
        string[] Row(ChangedLine line) =>
            [
                Numbers.Percent(line.Row.FieldReachShare) + CarriedUseView.Mark(line.Segment),
                Describe(line.Cause),
                sources.Describe(line.Segment, untestedPart: PartOf(line)),
            ];
        return Listing.Top(Title, columns, Lines, top, Row) with { Tone = Tone.Alarm };
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("change");
        json.WriteNumber("newUntestedShare", change.UntestedShare);
        json.WriteOptional("boundIncrease", change.Increase(model));
        WriteSide(json, "before", change.Before, change.BoundBefore(model));
        WriteSide(json, "after", change.After, change.BoundAfter(model));
        json.WriteObjects("untestedLines", change.Lines, line =>
        {
            json.WriteSegment(line.Segment);
            json.WriteString("cause", JsonNamingPolicy.CamelCase.ConvertName(line.Cause.ToString()));
            json.WriteString("untestedPart", PartOf(line));
            json.WriteNumber("fieldRate", line.Row.FieldRate);
            json.WriteNumber("fieldReachShare", line.Row.FieldReachShare);
        });
        json.WriteEndObject();
    }

    private static void WriteSide(Utf8JsonWriter json, string name, Comparison side, double? bound)
    {
        json.WriteStartObject(name);
        json.WriteOptional("bound", bound);
        json.WriteNumber("scaleFactor", side.ScaleFactor);
        json.WriteOptional("reachScaleFactor", side.ReachScaleFactor.Value);
        json.WriteNumber("untestedShare", side.UntestedShare);
        json.WriteOptional("testDemands", side.Test.Demands);
        json.WriteNumber("length", side.Length);
        json.WriteEndObject();
    }

    private string Untested()
    {
        if (Lines.Count == 0)
        {
            return "This change adds no untested line that the field will run.";
        }

        var partly = Lines.Count(line => PartOf(line) is not null);
        var untested = partly switch
        {
            0 => "untested",
            _ when partly == Lines.Count => "partly untested",
            _ => "wholly or partly untested",
        };
        return $"This change leaves {Wording.Count(Lines.Count, "line")} {untested} that up to "
            + $"{Numbers.PercentBound(change.UntestedShare)} of field demands will run.";
    }

    private string Bound()
    {
        if (change.BoundBefore(model) is not double before || change.BoundAfter(model) is not double after)
        {
            return "What it does to the bound by reach is not known, since a test profile has no reach.";
        }

        var perFault = change.After.Options.Faults is null ? " for each fault" : "";
        var basis = change.LeavesOutModules ? ", without the module tests" : "";
        var (from, to) = (Numbers.Bound(before), Numbers.Bound(after));
        var move = from == to ? $"stays at {to}" : $"goes from {from} to {to}";
        var increase = change.Increase(model) switch
        {
            > 0 and var rise => $"a rise of {Numbers.PercentBound(rise)}",
            < 0 and var fall => $"a fall of {Numbers.Percent(-fall)}",
            0 => "no change",
            _ => "an unknown change",
        };
        return $"The bound in the field {move}{perFault}{basis}: {increase}, at the same number of faults per line.";
    }
}
