using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows how much of a result rests on use that was assumed, in carrying it over to an upcoming build.
/// </summary>
internal static class CarriedUseView
{
    public const string Name = "Assumed use (*)";

    /// <summary>What follows a figure of a segment's use.</summary>
    public static string Mark(SegmentInfo segment) => segment.UseIsAssumed ? "*" : "";

    /// <summary>The shares in words, or null if the field profile was not carried over.</summary>
    public static string? Describe(Comparison comparison)
    {
        if (comparison.Field.CarriedOver is not CarriedOver carried)
        {
            return null;
        }

        if (carried.AssumedShare == 0)
        {
            return "none; all the code in use was measured in the field";
        }

        var byReach = ShareOfReachScaleFactor(comparison) is double share
            ? $", and {Numbers.Percent(share)} by reach"
            : "";
        return $"{Numbers.Percent(carried.AssumedShare)} of the code in use, "
            + $"making up {Numbers.Percent(ShareOfScaleFactor(comparison))} of S{byReach}";
    }

    public static void WriteJson(Utf8JsonWriter json, Comparison comparison)
    {
        if (comparison.Field.CarriedOver is not CarriedOver carried)
        {
            return;
        }

        json.WriteStartObject("upcoming");
        json.WriteNumber("assumedShare", carried.AssumedShare);
        json.WriteNumber("assumedShareOfScaleFactor", ShareOfScaleFactor(comparison));
        json.WriteOptional("assumedShareOfReachScaleFactor", ShareOfReachScaleFactor(comparison));
        json.WriteEndObject();
    }

    private static double ShareOfScaleFactor(Comparison comparison) => ShareOf(comparison, row => row.Contribution);

    private static double? ShareOfReachScaleFactor(Comparison comparison) =>
        comparison.ReachScaleFactor.Value is null ? null : ShareOf(comparison, row => row.ReachContribution!.Value);

    private static double ShareOf(Comparison comparison, Func<ComparedSegment, double> termOf)
    {
        var assumed = comparison.Segments.Where(row => row.UseIsAssumed).Sum(termOf);
        return assumed == 0 ? 0 : assumed / comparison.Segments.Sum(termOf);
    }
}
