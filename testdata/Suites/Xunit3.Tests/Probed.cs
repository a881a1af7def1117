using Meter;
using Xunit;

namespace Probed;

public class Xunit3Cases
{
    [Fact]
    public void Compares() => Script.FailWithCounters();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ComparesInOneCase(bool compares)
    {
        if (compares)
        {
            Script.FailWithCounters();
        }

        Gauge.Scale();
    }

    [Fact(DisplayName = "The IL (all of it) stays. Always")]
    public void ComparesUnderAnotherName() => Script.FailWithCounters();

    public class Nested
    {
        [Fact]
        public void ComparesInside() => Script.FailWithCounters();
    }
}

// Its test has the name of one that fails, and must not be run again with that.
public class Xunit3Namesake
{
    [Fact]
    public void Compares() => Script.NoteRun("Xunit3");
}
