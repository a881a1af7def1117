using Meter;
using NUnit.Framework;

namespace Probed;

public class NUnitCases
{
    [Test]
    public void Compares() => Script.FailWithCounters();

    [TestCase(false)]
    [TestCase(true)]
    public void ComparesInOneCase(bool compares)
    {
        if (compares)
        {
            Script.FailWithCounters();
        }

        Gauge.Scale();
    }

    [TestCase(TestName = "The IL (all of it) stays. Always")]
    public void ComparesUnderAnotherName() => Script.FailWithCounters();

    public class Nested
    {
        [Test]
        public void ComparesInside() => Script.FailWithCounters();
    }
}

// Its test has the name of one that fails, and must not be run again with that.
public class NUnitNamesake
{
    [Test]
    public void Compares() => Script.NoteRun("NUnit");
}

[TestFixture("NUnit 1.0")]
public class NUnitWithArgument(string text)
{
    [Test]
    public void ComparesInFixture() => Script.FailWithCounters();

    [Test]
    public void Passes() => Script.NoteRun(text);
}
