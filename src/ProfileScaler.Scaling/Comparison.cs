using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling;

/// <summary>How much of the tests' evidence holds in the field.</summary>
public sealed record Comparison
{
    internal Comparison(SegmentTable test, SegmentTable field, ComparisonOptions options) =>
        (Test, Field, Options) = (test, field, options);

    /// <summary>S: how many times the failure bound grows from test to field. It is a mean over where the faults may lie.</summary>
    public double ScaleFactor { get; internal init; }

    /// <summary>N/(eT): the bound on the failure probability per demand under the test profile.</summary>
    public Figure TestBound { get; internal init; } = NoFaults;

    /// <summary>S · N/(eT), at most 1: the same bound under the field profile.</summary>
    public Figure RescaledBound { get; internal init; } = NoFaults;

    /// <summary>The confidence bound on the failure probability per field demand, with segments as classes.</summary>
    public Figure ConfidenceBound { get; internal init; } = NoFaults;

    /// <summary>The exact solution of the problem that <see cref="ConfidenceBound"/> solves by bin filling, and so at most that.</summary>
    public Figure ExactConfidenceBound { get; internal init; } = NoFaults;

    /// <summary>Every segment in scope, in the field profile's order.</summary>
    public ImmutableArray<ComparedSegment> Segments { get; internal init; } = [];

    /// <summary>What weakens the result.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>L: the length of all code in scope.</summary>
    public double Length { get; internal init; }

    /// <summary>The share of L that ran in either profile. The rest shrinks S without being evidence of anything.</summary>
    public double ExecutedShare { get; internal init; }

    /// <summary>How much of the field's code the test profile has too.</summary>
    public BuildMatch Matching { get; internal init; } = BuildMatch.Same;

    internal SegmentTable Test { get; }

    internal SegmentTable Field { get; }

    internal ComparisonOptions Options { get; }

    private static Figure NoFaults { get; } =
        Figure.Withheld("Give --faults N, an estimate of the number of faults, for the growth bounds.");
}

/// <summary>One segment's part in the scale factor.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="TestRate">q(j) + x(j)/T, which is 0 if no test ran it.</param>
/// <param name="FieldRate">q'(j).</param>
/// <param name="Contribution">Its term of S. The terms add up to S.</param>
public sealed record ComparedSegment(SegmentInfo Segment, double TestRate, double FieldRate, double Contribution)
{
    /// <summary>Whether it is code that ran in the field and never in a test.</summary>
    public bool NeverTested => TestRate == 0 && FieldRate > 0 && Segment.Length > 0;
}
