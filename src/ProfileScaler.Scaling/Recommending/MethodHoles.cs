namespace ProfileScaler.Scaling.Recommending;

/// <summary>One item of advice by reach: the equally urgent holes of one method or generated member.</summary>
/// <param name="Holes">The holes, beginning with the one to start at.</param>
/// <param name="IsCalled">Whether any test runs any part of the method.</param>
internal sealed record MethodHoles(ImmutableArray<Hole> Holes, bool IsCalled)
{
    /// <summary>Whether it stands for all the methods of an assembly of which no test runs anything.</summary>
    public bool IsWholeAssembly { get; init; }

    public Hole First => Holes[0];

    /// <summary>Whether the line and conditions of the first hole tell the user where to start.</summary>
    public bool HasStartingLine => !IsWholeAssembly && !First.IsGenerated;

    /// <summary>What must hold to get to where the user should start, outermost first.</summary>
    public ImmutableArray<string> Conditions => HasStartingLine ? First.Conditions : [];

    /// <summary>Their share of the bound.</summary>
    public double Share { get; } = Holes.Sum(hole => hole.Share);

    public double Length { get; } = Holes.Sum(hole => hole.Length);
}

/// <summary>How soon a hole should be closed, soonest first.</summary>
internal enum Urgency
{
    /// <summary>No test runs it, and the field does. With no field profile, use could.</summary>
    Untested,

    /// <summary>Some tests run it, but far too few for its use.</summary>
    ThinlyTested,

    /// <summary>It is thinly tested, but seems to run only on first use in a process.</summary>
    FirstUse,

    /// <summary>Neither the tests nor the field run it.</summary>
    Unused,
}

/// <summary>How a hole's tests compare with its use, by reach.</summary>
/// <param name="Tests">The test demands that enter it, with those of any plan.</param>
/// <param name="UseShare">The share of the field's demands that enter it, or with no field profile, that could.</param>
/// <param name="TestsNeeded">How many more must enter it before it is no longer a hole of the same urgency.</param>
internal sealed record HoleReach(double Tests, double UseShare, long TestsNeeded);
