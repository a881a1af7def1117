using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>What <c>test</c> refuses, in a copy of testdata/Suites that has never been built.</summary>
public sealed class RefusalTests : IDisposable
{
    private const string Xunit2 = "Xunit2.Tests/Xunit2.Tests.csproj";

    private readonly ScratchFolder scratch = new();
    private readonly UserTree tree = new("Suites");

    public void Dispose()
    {
        scratch.Dispose();
        tree.Dispose();
    }

    [Fact]
    [BuildsPrograms]
    public void A_project_without_tests_is_refused() => Refused(["No tests were found"], "Meter", "--no-build");

    [Fact]
    [BuildsPrograms]
    public void A_project_that_does_not_build_is_refused_and_so_is_its_missing_output()
    {
        tree.Write("Meter/Broken.cs", "class {");

        Refused(["does not build", "Broken.cs"], Xunit2);
        Refused(["has not been built in Release", "leave out --no-build"], Xunit2, "--", "--no-build", "-c", "Release");
    }

    [Theory]
    [InlineData("There is no file or folder", "Missing.csproj")]
    [InlineData("is not a project or a solution", "Meter/Gauge.cs")]
    [InlineData("holds no project or solution", "Shared")]
    [InlineData("Platform.slnx or VSTest.slnx", ".")]
    [InlineData("Leave out --output", Xunit2, "--", "--output", "here")]
    [InlineData("-c needs a value", Xunit2, "--", "-c")]
    public void Bad_arguments_are_refused_before_any_build(string message, string input, params string[] arguments) =>
        Refused([message], input, arguments);

    private void Refused(string[] parts, string input, params string[] arguments)
    {
        Command.Run(["test", tree[input], "--out", scratch["test.psprof"], .. arguments]).Refused(parts);
        Assert.False(File.Exists(scratch["test.psprof"]));
    }
}
