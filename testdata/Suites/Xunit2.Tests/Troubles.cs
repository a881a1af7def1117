using System.Diagnostics;
using Meter;
using Xunit;

namespace Troubles;

public sealed class OwnFactAttribute : FactAttribute;

public abstract class Inherited
{
    [OwnFact]
    public void Reads() => Gauge.Read();
}

// The host never ends by itself, and the last counts come after the last test.
public sealed class Lingering : Inherited, IDisposable
{
    public static TheoryData<Version> Versions => [new Version(1, 0), new Version(2, 0)];

    [Fact]
    public void Fails()
    {
        Gauge.Scale();
        throw new InvalidOperationException("As planned.");
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public Task<int> Polls(Version version) =>
        Task.Delay(20).ContinueWith(_ => Enumerable.Range(0, version.Major).Sum(_ => Gauge.Poll()));

    [Fact]
    public void CallsAnotherTest() => Reads();

    [Fact]
    public void FindsItsSources() =>
        Assert.True(File.Exists("../../../Troubles.cs") && File.Exists("../../../../Meter/Gauge.cs"));

    [Fact]
    public void HoldsTheHost()
    {
        new Thread(() => Thread.Sleep(TimeSpan.FromMinutes(1))) { IsBackground = false }.Start();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Thread.Sleep(TimeSpan.FromMinutes(1));
    }

    public void Dispose() => Gauge.Prepare();
}

public sealed class Crashing
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void DiesTheSecondTime(int attempt)
    {
        if (Interlocked.Increment(ref calls) == 2)
        {
            Process.GetCurrentProcess().Kill();
        }

        Work.Repeat(7, Gauge.Read);
    }

    private static int calls;
}

public sealed class Failing
{
    [Fact]
    public void Always() => Assert.Equal(0, Script.NoteRun("Always"));

    [Fact]
    public void OnlyTheFirstTime() => Assert.NotEqual(1, Script.NoteRun("OnlyTheFirstTime"));

    [Fact]
    public void Never() => Assert.Equal(Gauge.Read(), Script.NoteRun("Never"));
}

public sealed class Waiting
{
    [Fact]
    public void UntilItIsEnded()
    {
        Gauge.Read();
        Script.NoteRun("Waiting");
        Thread.Sleep(TimeSpan.FromMinutes(2));
    }
}
