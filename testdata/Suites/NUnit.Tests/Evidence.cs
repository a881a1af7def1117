using Meter;
using NUnit.Framework;

[assembly: LevelOfParallelism(4)]

namespace Evidence;

public class NUnitCases
{
    [SetUp]
    public void SetUp() => Gauge.Prepare();

    [TestCase(1)]
    [TestCase(2)]
    public void SkipsOneCase(int times)
    {
        Work.Repeat(times, Gauge.Read);
        Assume.That(times, Is.EqualTo(1));
    }

    [Test]
    public void IsIgnored()
    {
        Gauge.Doubt();
        Assert.Ignore();
    }

    [Test]
    public void IsInconclusive()
    {
        Gauge.Doubt();
        Assert.Inconclusive();
    }

    [Test]
    public void Warns()
    {
        Gauge.Doubt();
        Assert.Warn("Not a demand");
    }

    [TestCase(TestName = "A warning by another name")]
    public void WarnsUnderAnotherName() => Warns();

    [Test]
    public void PassesByThrowing()
    {
        Gauge.Read();
        Assert.Pass();
    }

    [Test, Retry(3, RetryExceptions = [typeof(InvalidOperationException)])]
    public void IsRetried() => Script.FailFirstAttempt("NUnit");

    [TearDown]
    public void TearDown() => Gauge.Finish();
}

public class NUnitSkippedInSetUp
{
    [SetUp]
    public static void SetUp()
    {
        Gauge.Doubt();
        Assert.Ignore();
    }

    [Test]
    public void NeverStarts() => Gauge.Doubt();

    [TearDown]
    public void TearDown() => Gauge.Doubt();
}

// These two tests share one object, and their set-ups, bodies and tear-downs overlap.
[Parallelizable(ParallelScope.Children)]
public class NUnitSideBySide
{
    [SetUp]
    public void SetUp() => Step(Gauge.Prepare);

    [Test]
    public void Stays() => Step(Gauge.Read);

    [Test]
    public void Leaves()
    {
        Step(Gauge.Doubt);
        Assert.Ignore();
    }

    [TearDown]
    public void TearDown() => Step(Gauge.Finish);

    private static void Step(Func<int> ofTestThatStays)
    {
        Script.MeetOtherTest();
        var step = TestContext.CurrentContext.Test.Name == nameof(Stays) ? ofTestThatStays : Gauge.Doubt;
        step();
    }
}
