using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>One segment as the report shows it.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="TestRate">Its rate in test.</param>
/// <param name="UseRate">Its field rate, or with no field profile its maximum rate, which may be infinite.</param>
/// <param name="Share">
/// Its share of the scale factor by the model in use, or with no field profile, of the most that this can be.
/// </param>
internal sealed record CodeRow(SegmentInfo Segment, double TestRate, double UseRate, double Share)
{
    /// <summary>The tests that entered it, or null if that is not known.</summary>
    public double? TestReach { get; init; }

    /// <summary>The share of the field's demands that enter it, or null with no field profile.</summary>
    public double? FieldReachShare { get; init; }

    /// <summary>Whether it runs, or can run, in use although no test ran it.</summary>
    public bool NeverTested => TestRate == 0 && UseRate > 0;

    public string TestRateText => NeverTested ? "never" : Numbers.Rounded(TestRate);

    /// <summary>The full name of the type that holds it, or null if it names no method.</summary>
    public string? TypeName
    {
        get
        {
            var method = Segment.Method;
            if (method is null)
            {
                return null;
            }

            // A constructor is named as in "Type..ctor", which leaves a second dot to trim.
            var lastDot = method.LastIndexOf('.');
            return lastDot > 0 ? method[..lastDot].TrimEnd('.') : method;
        }
    }
}
