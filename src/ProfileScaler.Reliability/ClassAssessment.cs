namespace ProfileScaler.Reliability;

/// <summary>All that failure-free tests of demand classes allow one to say. Equations are those of Bishop and Povyakalo (2017).</summary>
public sealed class ClassAssessment
{
    /// <summary>Assesses at least one class.</summary>
    public ClassAssessment(IReadOnlyList<DemandClass> classes, double confidence)
    {
        Confidence = confidence;
        Tests = classes.Sum(entry => entry.Tests);
        RelevantTests = ClassBounds.RelevantTests(classes);
        SingleBin = ClassBounds.SingleBin(classes, confidence);
        BinFilling = ClassBounds.BinFilling(classes, confidence);
        Exact = ClassBounds.Exact(classes, confidence);
        LowerEstimate = ClassBounds.LowerEstimate(classes, confidence);
        WorstClass = Enumerable
            .Range(0, classes.Count)
            .Where(index => classes[index].TestsOverProbability == RelevantTests)
            .MaxBy(index => classes[index].Probability);

        var worstTests = classes[WorstClass].Tests;
        var untested = Figure.Withheld("A class that occurs in operation has no tests.");
        ScaleFactor = worstTests > 0 ? Figure.Of(Tests / RelevantTests) : untested;
        ApproximationError =
            worstTests > 0
                ? Figure.Of(
                    (
                        ConfidenceLevel.LogInverseAlpha(confidence)
                        / worstTests
                        / BlackBox.FailureFree(worstTests, confidence)
                    ) - 1
                )
                : untested;
    }

    /// <summary>The level of every bound here.</summary>
    public double Confidence { get; }

    /// <summary>Σ n.</summary>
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

    /// <summary>The extra tests for each class that let its probability rise by Δp and leave the single-bin bound no higher: Σn · Δp. Eq. 34.</summary>
    public long PaddingFor(double uncertainty) => TestCount.RoundUp(Tests * uncertainty);
}
