using ProfileScaler.Profiles;

namespace ProfileScaler.Tests.Upcoming;

/// <summary>
/// Holds use that was carried over against a recording of the upcoming build on the field's own inputs.
/// </summary>
internal static class Shortfalls
{
    private const double RoundingError = 1e-9;

    /// <summary>Describes each segment that was given fewer executions, or fewer demands, than it really has.</summary>
    public static List<string> Of(SegmentTable carried, SegmentTable real)
    {
        var carriedRows = carried.Rows.ToDictionary(row => row.Segment.Id);
        var shortfalls = new List<string>();
        foreach (var row in real.Rows.Where(row => row.Segment.Length > 0))
        {
            var given = carriedRows[row.Segment.Id];
            if (given.Rate < row.Rate - RoundingError || given.ReachShare < row.ReachShare - RoundingError)
            {
                shortfalls.Add(
                    $"{row.Segment.Method} at {row.Segment.Place} has the rate {row.Rate} "
                        + $"and the share {row.ReachShare}, and was given {given.Rate} and {given.ReachShare}."
                );
            }
        }

        return shortfalls;
    }
}
