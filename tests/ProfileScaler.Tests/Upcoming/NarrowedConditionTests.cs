using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Tests.Upcoming;

public sealed class NarrowedConditionTests
{
    [Theory]
    [InlineData("a", "a && b", "true")]
    [InlineData("a && b", "c && b && a", "true")]
    [InlineData("a || b", "a", "true")]
    [InlineData("a", "b || a", "false")]
    [InlineData("a && b", "a && b || c", "false")]
    [InlineData("a && b", "b", "false")]
    [InlineData("c == '('", "c == '(' && x?.Length >= 2", "true")]
    [InlineData("a", "a && F(b || c)", "true")]
    [InlineData("a", "a", null)]
    [InlineData("a", "!a && b", null)]
    [InlineData("a", "c || b && a", null)]
    [InlineData("a", "c ? d : b && a", null)]
    [InlineData("a", "c = b && a", null)]
    [InlineData("a", "F(b && a && c)", null)]
    [InlineData("a", "s == \" && a && \"", null)]
    [InlineData("a", "a && b…", null)]
    [InlineData("a || b", "a || b && c", null)]
    public void An_outcome_is_rarer_only_where_logic_proves_it(string before, string after, string? rarer) =>
        Assert.Equal(rarer, NarrowedConditions.RarerOutcome(If(before), If(after)));

    [Fact]
    public void A_named_constant_with_another_value_is_another_condition() =>
        Assert.Null(NarrowedConditions.RarerOutcome(If("n > Limit", operands: 90), If("n > Limit && b", operands: 10)));

    private static Step If(string condition, params ImmutableArray<uint> operands) =>
        new(node: 1, StepKind.Statement, segment: 0)
        {
            Condition = new Condition(condition, Arms: []) { Otherwise = "false" },
            Operands = operands,
        };
}
