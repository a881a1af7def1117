using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class NamedConstantTests : IDisposable
{
    private const string Library = """
        public enum Level { Low, High }
        public class Base
        {
            public const decimal Fee = 1m;
            protected const int Inherited = 1;
            public static readonly int Variable = 1;
            public static class Inner { public const string Word = "a"; }
        }
        """;

    // Each method has one line, and says in its name whether an arm of its choice names a constant.
    private const string Code = """
        using static Base.Inner;
        class C : Base
        {
            enum Mode { Off, On }
            struct Nested { public const int Deep = 1; }
            const int First = 0, @default = 1;

            int HasField(bool b) => b ? @default : 2;
            int HasNestedField(bool b) => b ? Nested.Deep : 2;
            Mode HasEnumMember(bool b) => b ? Mode.On : default;
            int HasLocal(bool b) { const int local = 1; return b ? local : 2; }
            Level HasOtherEnumMember(bool b) => b ? Level.High : default;
            decimal HasDecimal(bool b) => b ? Fee : 2;
            int HasInherited(bool b) => b ? Inherited : 2;
            string HasImported(bool b) => b ? Word : "b";
            int HasFrameworks(bool b) => b ? int.MaxValue : 2;
            int LacksForReadOnly(bool b) => b ? Variable : 2;
            int LacksForNamesake(bool b) { var First = GetHashCode(); return b ? First : 2; }
        }
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_constant_is_found_wherever_it_is_declared()
    {
        var library = (TestProgram.FromText(scratch, Library, "Library") with { IsLibrary = true }).CompileTo(
            scratch["plain"]
        );
        (TestProgram.FromText(scratch, Code) with { IsLibrary = true, References = [library] }).InstrumentIn(
            scratch.Root
        );

        var members = MapQueries.MapIn(scratch["counted"]).Documents.Single().Members;

        var lines = Code.Split('\n');
        string LineOf(SourceMember member) => lines[member.Span.Line - 1];
        Assert.Equal(
            lines.Where(line => line.Contains(" Has", StringComparison.Ordinal)),
            members.Where(member => member.Constants is not null).Select(LineOf)
        );
    }
}
