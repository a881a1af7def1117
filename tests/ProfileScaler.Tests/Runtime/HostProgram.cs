using ProfileScaler.Tests.Support;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Runtime.HostProgram))]

namespace ProfileScaler.Tests.Runtime;

/// <summary>testdata/Hosts/Host.cs, plain and instrumented, built once when first needed.</summary>
public sealed class HostProgram : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> counted;

    public HostProgram()
    {
        var program = new TestProgram("Host", Repository.TestData("Hosts/Host.cs"));
        counted = new(() => program.InstrumentIn(scratch.Root, "Host.Serve"));
    }

    public string Counted => counted.Value;

    public string Plain => Path.Combine(Path.GetDirectoryName(Counted)!, "..", "plain", "Host.dll");

    public void Dispose() => scratch.Dispose();

    internal LiveProcess Start(string counters, string interval = LiveProcess.Often) =>
        new(new("dotnet", [Counted]), counters, interval);
}
