namespace ProfileScaler.Reliability;

/// <summary>
/// The bounds of <see cref="ClassBounds"/> for one set of demand classes, with the figures that explain them. A class
/// had n failure-free tests and has probability p in operation. Equations are those of Bishop and Povyakalo (2017).
/// </summary>
public sealed class ClassAssessment
{
    /// <summary>Assesses at least one class.</summary>
    public ClassAssessment(IReadOnlyList<DemandClass> classes, double confidence)
        : this(classes, confidence, unlistedProbability: 0) { }

    /// <summary>
    /// Assesses classes that leave out some probability. That may fail on every demand at no cost to the chance of
    /// passing the tests, so it adds in full to each bound.
    /// </summary>
    internal ClassAssessment(IReadOnlyList<DemandClass> classes, double confidence, double unlistedProbability)
    {
        double WithUnlisted(double bound) => Math.Min(1, bound + unlistedProbability);

        Confidence = confidence;
        Tests = classes.Sum(demandClass => demandClass.Tests);
        SingleBin = WithUnlisted(ClassBounds.SingleBin(classes, confidence));
        BinFilling = WithUnlisted(ClassBounds.BinFilling(classes, confidence));
        Exact = WithUnlisted(ClassBounds.Exact(classes, confidence));
        LowerEstimate = Math.Max(ClassBounds.LowerEstimate(classes, confidence), unlistedProbability);

        // The relevant tests are the n for which ln(1/α)/n is the single-bin bound, with the unlisted part in it.
        var relevantIfAllListed = ClassBounds.RelevantTests(classes);
        var growthOfBound =
            1 + (unlistedProbability * relevantIfAllListed / ConfidenceLevel.LogInverseAlpha(confidence));
        RelevantTests = unlistedProbability > 0 ? relevantIfAllListed / growthOfBound : relevantIfAllListed;
        WorstClass = IndexOfWorstClass(classes, relevantIfAllListed);

        var testsOfWorstClass = classes[WorstClass].Tests;
        if (testsOfWorstClass > 0)
        {
            ScaleFactor = Figure.Of(Tests / RelevantTests);
            ApproximationError = Figure.Of(ApproximationErrorAt(testsOfWorstClass, confidence));
        }
        else
        {
            var untested = Figure.Withheld("A class that occurs in operation has no tests.");
            ScaleFactor = untested;
            ApproximationError = untested;
        }
    }

    /// <summary>The level of every bound here.</summary>
    public double Confidence { get; }

    /// <summary>Σ n: the tests of all classes together.</summary>
    public double Tests { get; }

    /// <inheritdoc cref="ClassBounds.SingleBin"/>
    public double SingleBin { get; }

    /// <inheritdoc cref="ClassBounds.BinFilling"/>
    public double BinFilling { get; }

    /// <inheritdoc cref="ClassBounds.Exact"/>
    public double Exact { get; }

    /// <inheritdoc cref="ClassBounds.LowerEstimate"/>
    public double LowerEstimate { get; }

    /// <summary>The most by which the single-bin bound can exceed the exact one, as a share of it. Eq. 30.</summary>
    public Figure ApproximationError { get; }

    /// <summary>The index of the class with the fewest tests for its probability.</summary>
    public int WorstClass { get; }

    /// <summary>S: how many times the mismatch of test and operation raises the bound. Eq. 33.</summary>
    public Figure ScaleFactor { get; }

    /// <inheritdoc cref="ClassBounds.RelevantTests"/>
    public double RelevantTests { get; }

    /// <summary>
    /// The extra tests for each class that let its probability rise by Δp and leave the single-bin bound no higher:
    /// Σn · Δp. Eq. 34.
    /// </summary>
    public long PaddingFor(double uncertainty) => TestCount.RoundUp(Tests * uncertainty);

    /// <summary>Of the classes that share the least n/p, the most probable one.</summary>
    private static int IndexOfWorstClass(IReadOnlyList<DemandClass> classes, double leastTestsOverProbability)
    {
        var indices = Enumerable.Range(0, classes.Count);
        var leastTested = indices.Where(index => classes[index].TestsOverProbability == leastTestsOverProbability);
        return leastTested.MaxBy(index => classes[index].Probability);
    }

    /// <summary>The share by which ln(1/α)/n exceeds 1 − α^(1/n).</summary>
    private static double ApproximationErrorAt(double tests, double confidence)
    {
        var approximate = ConfidenceLevel.LogInverseAlpha(confidence) / tests;
        var exact = BlackBox.FailureFreeBound(tests, confidence);
        return (approximate / exact) - 1;
    }
}
