using Microsoft.CodeAnalysis;
using ProfileScaler.Flow;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

[BuildsPrograms]
public sealed class GuardWordingTests
{
    /// <summary>Each method of Mark is called in one place, whose conditions are read off this text by hand.</summary>
    private const string Source = """
        C.Clock(() => 1);
        C.Unused = () => Mark.Stored();
        await Task.Run(C.Pump);
        static class C
        {
            public static Func<int> Unused;
            public static int Clock(Func<int> source) => source?.Invoke() ?? 0;
            public static async Task Pump()
            {
                try { await Task.Yield(); }
                catch (IOException) { Mark.Catch(); await Task.Delay(1); }
                catch (Exception) { Mark.SecondCatch(); await Task.Delay(1); }
                finally { await Task.Yield(); Mark.Finally(); }
                Mark.AfterFinally();
            }
            public static int Choice(int n) => n > 2 ? Mark.Then() : Mark.Else();
            public static int Negated(bool on) => !on ? Mark.Off() : Mark.On();
            public static int Both(int n, string s) => n > 2 && s.Length > 0 ? Mark.Both() : Mark.NotBoth();
            public static int Nested(int n) => n > 2 ? (n > 5 ? Mark.Large() : 7) : n < 0 ? Mark.Negative() : 8;
            public static async Task<int> Awaits(int n) => n > 2 ? await Task.FromResult(Mark.Awaited()) : Mark.NotAwaited();
            public static void Access(List<int> list) { list?.Add(Mark.Access()); Mark.AfterAccess(); }
            public static int Fused(string s) => s?.Length ?? Mark.Fused();
            public static object Chain(Exception e) => e?.InnerException?.Data[Mark.Chain()];
            public static object Fallback(int[] all, object known) => Tuple.Create(all.Select(n => n), known ?? Mark.Fallback());
            public static void Either(int n) { if (n > 2 || Mark.Right() > 0) Mark.Either(); }
            public static int Arms(object o) => 1 + o switch { int n when n > 1 => Mark.When(), string { Length: > 2 } or long => Mark.Pattern(), _ => Mark.Rest() };
            public static void Words(string s) { switch (s) { case "a": case "b": Mark.Word(); break; case "c": break; default: Mark.OtherWord(); break; } }
            public static void Guarded(List<int> all) { using (var r = new StringReader("")) lock (all) foreach (var n in all) Mark.Each(); Mark.AfterUsing(); }
            public static int Boxed(object o) => o is int n ? n + Mark.Boxed() : Mark.NotBoxed();
            public static int Typed(object o) => o is not string s ? Mark.NotText() : s.Length + Mark.Text();
            public static int Known(int? n) => n is { } value ? value + Mark.Known() : n ?? Mark.Unknown();
            public static int Lifted(List<int> all) => all?.Count > 0 ? Mark.Lifted() : 5;
            public static void Lazy(ref object o) { o ??= Mark.Lazy(); }
            public static object Query(int[] all) => from n in all where n > 0 && Mark.Query() > 0 select n;
        }
        record Point(int X, string Name);
        static class Mark
        {
        MARKS
        }
        """;

    private static readonly Dictionary<string, string> Expected = new()
    {
        ["Catch"] = "an exception is thrown and caught as IOException",
        ["SecondCatch"] = "an exception is thrown and caught as Exception",
        ["Finally"] = "",
        ["AfterFinally"] = "",
        ["Then"] = "n > 2 is true",
        ["Else"] = "n > 2 is false",
        ["Off"] = "on is false",
        ["On"] = "on is true",
        ["Both"] = "n > 2 is true; s.Length > 0 is true",
        ["NotBoth"] = "n > 2 is false or s.Length > 0 is false",
        ["Large"] = "n > 2 is true; n > 5 is true",
        ["Negative"] = "n > 2 is false; n < 0 is true",
        ["Awaited"] = "n > 2 is true",
        ["NotAwaited"] = "n > 2 is false",
        ["Access"] = "list is not null",
        ["AfterAccess"] = "",
        ["Fused"] = "s is null",
        ["Chain"] = "e is not null; e?.InnerException is not null",
        ["Fallback"] = "known is null",
        ["Right"] = "n > 2 is false",
        ["Either"] = "n > 2 || Mark.Right() > 0 is true",
        ["When"] = "o matches int n; o matches int n when n > 1",
        ["Pattern"] = "o matches string { Length: > 2 } or long",
        ["Rest"] = "o matches no other case",
        ["Word"] = "s matches case \"a\", case \"b\"",
        ["OtherWord"] = "s matches no other case",
        ["Each"] = "there is a next n in all",
        ["AfterUsing"] = "",
        ["Boxed"] = "o is int n",
        ["NotBoxed"] = "o is not int n",
        ["NotText"] = "o is not string s",
        ["Text"] = "o is string s",
        ["Known"] = "n is { } value",
        ["Unknown"] = "n is not { } value; n is null",
        ["Lifted"] = "all is not null; all?.Count > 0 is true",
        ["Lazy"] = "o is null",
        ["Stored"] = "",
        ["Query"] = "n > 0 is true",
    };

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Conditions_are_in_the_words_of_the_source(OptimizationLevel build)
    {
        using var scratch = new ScratchFolder();
        var marks = Expected.Keys.Select(name => $"public static int {name}() => Environment.ProcessId;");
        var source = Source.Replace("MARKS", string.Join('\n', marks), StringComparison.Ordinal);
        var program = TestProgram.FromText(scratch, source) with { Build = build };
        var profile = TestProgram.Record(program.InstrumentIn(scratch.Root)).Profile;
        var model = new ProgramModel(profile, new FlowOptions());

        string ConditionsOfCall(string mark) =>
            string.Join(
                "; ",
                from routine in model.Routines
                from segment in routine.Map.Segments.Index()
                where segment.Item.Calls.Any(call => call.Target.StartsWith($"Mark::{mark}(", StringComparison.Ordinal))
                from condition in new RoutineGuards(routine).NearestFirst(segment.Index).Reverse()
                select condition
            );

        Assert.All(Expected, entry => Assert.Equal(entry.Value, ConditionsOfCall(entry.Key)));

        // The delegate that Clock calls is neither Pump nor the stored lambda, though the lambda has its type.
        var stored = model.Routines.Single(routine => routine.Map.Name == "Mark.Stored");
        Assert.Empty(new GuardChains(model).To(stored.FirstRow));
        var caught = model.Routines.Single(routine => routine.Map.Name == "Mark.Catch");
        Assert.Equal([Expected["Catch"]], new GuardChains(model).To(caught.FirstRow));

        var decisions = FairAnalysis.Analyze(profile.Table()).Decisions;
        var ofClock = Assert.Single(decisions, decision => decision.Segment.Method == "C.Clock");
        Assert.Equal("source is null", ofClock.Condition);
        Assert.Equal(1, ofClock.Outcomes.Single(outcome => outcome.Label == "false").TestedShare);
        Assert.DoesNotContain(decisions, decision => decision.Segment.Method == "C.Pump");
    }
}
