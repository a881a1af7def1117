using ProfileScaler.Reliability;
using ProfileScaler.Reliability.Systems.Reading;
using ProfileScaler.Scaling.Components;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// A system's structure as the user gave it. It reads the files that hold a figure for each component, and returns
/// the figures in the order of the structure's components.
/// </summary>
internal sealed class SystemInput(NamedStructure system, SystemModelOptions options, ProfileLedger profiles)
{
    public SystemStructure Structure => system.Structure;

    /// <summary>The number of tests of each component, from a recorded profile or from a table.</summary>
    public long[] TestsFrom(string path)
    {
        var recording = profiles.ReadIfRecording(path);
        if (recording is not null)
        {
            return RecordedTests.Of(recording, path, system, options.Warn);
        }

        return ComponentTables.Tests(path, system, options);
    }

    /// <summary>The same system, in which only these components have software.</summary>
    public SystemInput WithSoftwareOnlyIn(IEnumerable<string> names) =>
        new(SoftwareComponents.Declare(system, names), options, profiles);

    /// <summary>The tests of each component as in <see cref="TestsFrom"/>, or null for one with no software.</summary>
    public long?[] SoftwareTestsFrom(string path) => SoftwareComponents.TestsOf(system, TestsFrom(path));

    /// <summary>The probabilities of hardware failure by name, since identical components each have one.</summary>
    public Dictionary<string, double> HardwareFrom(IReadOnlyList<string> paths) =>
        HardwareFiles.Read(paths, system, options);

    /// <summary>The cost of one test of each component, from a table.</summary>
    public double[] CostsFrom(string path) => ComponentTables.Costs(path, system, options);
}
