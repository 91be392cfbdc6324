using McCub.Accuracy;
using McCub.Kernels;

namespace McCub.Properties;

/// <summary>The shortcuts by which a law is read.</summary>
public class MarginalLaws
{
    [Theory]
    [InlineData(0.03)]
    [InlineData(0.2)]
    [InlineData(1)]
    public void A_density_at_many_places_is_that_at_each_alone(double width)
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 3001).Select(_ => Math.Log(random.NextDouble()))];
        var marginal = new Marginal(values, [.. values.Select(_ => random.NextDouble() / 1500)]);
        double[] places = [.. Enumerable.Range(0, 100).Select(i => 1 - i / 12.0)];
        foreach (var (place, together) in places.Zip(marginal.Densities(places, width)))
        {
            Assert.Equal(marginal.Densities([place], width)[0], together, 1e-11);
        }
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.5, 1e-6)]
    [InlineData(0.8, -1e-3)]
    public void A_creep_is_found_behind_a_movement_that_dies_away(double fall, double creep)
    {
        var fading = Fading
            .Of([.. Enumerable.Range(0, Fading.Values).Select(k => Math.Pow(fall, k) + creep * k)])
            .Single();
        Assert.Equal(Math.Abs(creep), fading.Lasting, 1e-13);
        Assert.InRange(fading.Tail / Math.Pow(fall, Fading.Values - 1), 1, 3);
    }

    [Fact]
    public void A_swing_does_not_die_away() =>
        Assert.Empty(Fading.Of([.. Enumerable.Range(0, Fading.Values).Select(k => Math.Cos(k))]));
}
