using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>testdata/Hosts/Host.cs, plain and instrumented.</summary>
public sealed class HostProgram : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public HostProgram() =>
        Counted = new TestProgram("Host", Repository.TestData("Hosts/Host.cs")).InstrumentIn(
            scratch.Root,
            "Host.Serve"
        );

    public string Counted { get; }

    public string Plain => scratch["plain/Host.dll"];

    public void Dispose() => scratch.Dispose();

    internal LiveProcess Start(string counters, string interval = LiveProcess.Often) =>
        new(new("dotnet", [Counted]), counters, interval);
}
