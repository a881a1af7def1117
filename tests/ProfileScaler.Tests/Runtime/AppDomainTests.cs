using System.ComponentModel;
using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class AppDomainTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void Unloaded_AppDomains_lose_nothing_and_each_process_is_one_demand()
    {
        Assert.SkipUnless(HasMono(), "This needs Mono with its compiler: mono-runtime and mono-devel in Debian.");
        Directory.CreateDirectory(scratch["plain"]);
        string[] compile = [Repository.TestData("Hosts/Domains.cs"), $"-out:{scratch["plain/Domains.exe"]}"];
        Outcome.Of(new("mcs", compile)).Succeeded();
        Command.Run("instrument", scratch["plain/Domains.exe"], "--out", scratch["counted"]).Succeeded();
        var command = new ProcessStartInfo("mono", [scratch["counted/Domains.exe"]]).WithCounters(scratch["counters"]);

        Assert.Equal(new Outcome(0, "done", ""), Outcome.Of(command));
        Assert.Equal(new Outcome(0, "done", ""), Outcome.Of(command));

        var profile = CounterFolder.Collect(scratch["counters"]);
        Assert.Equal(2 * 4, Directory.GetFiles(scratch["counters"]).Length);
        Assert.Equal((2, 0, true), (profile.Demands, profile.Failures, profile.Complete));

        // Each unloaded domain calls Farewell from its DomainUnload handler and from a finalizer.
        Assert.Equal((2 * 31, 2 * 4), (profile.Calls("::Ask("), profile.Calls("::Farewell(")));
    }

    public void Dispose() => scratch.Dispose();

    private static bool HasMono()
    {
        try
        {
            return Outcome.Of(new("mcs", ["--version"])).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
