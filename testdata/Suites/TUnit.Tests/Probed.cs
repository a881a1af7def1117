using Meter;

namespace Probed;

public class TUnitCases
{
    [Test]
    public void Compares() => Script.FailWithCounters();

    [Test]
    [Arguments(false)]
    [Arguments(true)]
    public void ComparesInOneCase(bool compares)
    {
        if (compares)
        {
            Script.FailWithCounters();
        }

        Gauge.Scale();
    }

    [Test, DisplayName("The IL (all of it) stays. Always")]
    public void ComparesUnderAnotherName() => Script.FailWithCounters();

    public class Nested
    {
        [Test]
        public void ComparesInside() => Script.FailWithCounters();
    }
}

// Its test has the name of one that fails, and must not be run again with that.
public class TUnitNamesake
{
    [Test]
    public void Compares() => Script.NoteRun("TUnit");
}
