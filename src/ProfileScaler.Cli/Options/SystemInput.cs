using ProfileScaler.Profiles.Formats;
using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Systems.Reading;
using ProfileScaler.Scaling.Components;

namespace ProfileScaler.Cli.Options;

/// <summary>A system's structure, and the files that give a figure for each of its components, by index.</summary>
internal sealed class SystemInput(NamedStructure system, SystemModelOptions options)
{
    public SystemStructure Structure => system.Structure;

    public long[] TestsFrom(string path) =>
        ProfileReader.IsRecording(path)
            ? RecordedTests.Of(ProfileReader.ReadRecording(path, new MapCache()), path, system, options.Warn)
            : ComponentTables.Tests(path, system, options);

    public double[] CostsFrom(string path) => ComponentTables.Costs(path, system, options);
}
