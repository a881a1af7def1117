using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Running;

/// <summary>Tells apart the frameworks that have command lines of their own, by their files in the output.</summary>
internal static class TestFrameworks
{
    public static bool IsTUnit(BuiltProject test) => File.Exists(Path.Combine(test.Output, "TUnit.Engine.dll"));

    public static bool IsXunit3(BuiltProject test) => File.Exists(Path.Combine(test.Output, "xunit.v3.core.dll"));
}
