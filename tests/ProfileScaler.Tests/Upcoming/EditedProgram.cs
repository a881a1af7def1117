using Microsoft.CodeAnalysis;
using ProfileScaler.Tests.Support;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Upcoming.EditedProgram))]

namespace ProfileScaler.Tests.Upcoming;

/// <summary>
/// The two versions of the program in testdata/Upcoming. Each is built, and each run recorded, only once.
/// </summary>
public sealed class EditedProgram : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly MadeOnce made = new();

    /// <summary>The field's profile: the earlier version, on the inputs 0 to 99.</summary>
    public string Field => Record("Before");

    /// <summary>Records a version on the inputs below a limit, and returns the profile's path.</summary>
    public string Record(string version, OptimizationLevel build = OptimizationLevel.Release, int below = 100)
    {
        var program = new TestProgram("App", Repository.TestData($"Upcoming/{version}.cs")) { Build = build };
        var assembly = made.At(scratch[$"{version}-{build}"], folder => program.InstrumentIn(folder, "Service.Serve"));
        return made.At(scratch[$"{version}-{build}-{below}.psprof"], path =>
            Flow.RecordedProgram.Save(assembly, path, $"{below}")
        );
    }

    public void Dispose() => scratch.Dispose();
}
