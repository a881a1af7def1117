using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Running;

/// <summary>Tells apart the frameworks that have ways of their own, by their files in the output.</summary>
internal static class TestFrameworks
{
    public static bool IsTUnit(BuiltProject test) => File.Exists(Path.Combine(test.Output, "TUnit.Engine.dll"));

    public static bool IsMSTest(BuiltProject test) => File.Exists(Path.Combine(test.Output, "MSTest.TestAdapter.dll"));

    public static bool IsNUnit(BuiltProject test) => File.Exists(Path.Combine(test.Output, "NUnit3.TestAdapter.dll"));

    public static bool IsXunit3(BuiltProject test) => File.Exists(Path.Combine(test.Output, "xunit.v3.core.dll"));
}
