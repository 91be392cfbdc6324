using LanguageExt;
using static McCub.Notation;

namespace McCub.Acceptance.Workbench;

/// <summary>Shards and stored results in the library.</summary>
public sealed class SharedSweeps : IDisposable
{
    private static readonly Expr X = State("x");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(1, 7, 3)]
    [InlineData(4, 4, 4)]
    [InlineData(6, 4, 2)]
    [InlineData(5, 6, 4)]
    [InlineData(2, 2, 9)]
    public void Shares_are_even_and_have_every_point_once(int rows, int columns, int count)
    {
        var plan = new SweepPlan([Counting("a", rows), Counting("b", columns)], _ => new InvalidInput("not needed"));
        var shares = Enumerable.Range(0, count).Select(k => Points(plan with { Shard = new(k, count) })).ToList();
        Assert.Equal(Points(plan).Select(Place), shares.SelectMany(share => share.Select(Place)).Order());
        Assert.InRange(shares.Max(share => share.Count) - shares.Min(share => share.Count), 0, 1);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    public void A_share_has_every_value_of_the_last_axis(int count)
    {
        var plan = new SweepPlan([Counting("a", 64), Counting("b", 4)], _ => new InvalidInput("not needed"));
        var share = Points(plan with { Shard = new(1, count) });
        Assert.Equal([1, 2, 3, 4], share.Select(point => point.Parameters[1]).Distinct().Order());
    }

    [Fact]
    public void The_ranks_of_a_task_divide_its_share()
    {
        var plan = new SweepPlan([Counting("a", 5), Counting("b", 6)], _ => new InvalidInput("not needed"));
        var ofRanks = Enumerable.Range(0, 3).SelectMany(rank => Places($"*ID=1 *COUNT=2 PMI_RANK={rank} PMI_SIZE=3"));
        Assert.Equal(Places("*ID=1 *COUNT=2"), ofRanks.Order());

        IEnumerable<(double, double)> Places(string variables) =>
            Points(plan with { Shard = Launched(variables).ThrowIfFail() }).Select(Place);
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4", "2/4")]
    [InlineData("PMI_RANK=1 PMI_SIZE=3", "1/3")]
    [InlineData("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8", "5/8")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 OMPI_COMM_WORLD_RANK=7 OMPI_COMM_WORLD_SIZE=8", "7/8")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=1 *ID=3 *COUNT=10 *MIN=1 *MAX=10 *STEP=1", "2/10")]
    [InlineData("*ID=20 *COUNT=3 *MIN=10 *MAX=30 *STEP=10", "1/3")]
    [InlineData("*ID=1 *COUNT=2 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4", "3/8")]
    [InlineData("*ID=5 *COUNT=3 *MIN=1 *MAX=9 *STEP=1", "not equally spaced")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=4", "no launcher")]
    [InlineData("PMI_RANK=x PMI_SIZE=3", "PMI_RANK should be a whole number")]
    [InlineData("PMI_RANK=3 PMI_SIZE=3", "no shard 3")]
    public void A_launcher_gives_the_shard(string variables, string expected) =>
        Assert.Contains(expected, Launched(variables).Match(shard => $"{shard}", error => error.Message));

    [Fact]
    public void An_interrupt_loses_only_the_point_in_flight()
    {
        using var interrupt = new CancellationTokenSource();
        var interrupted = Stored(values =>
        {
            if (values[0] == 3)
            {
                interrupt.Cancel();
            }
        });
        Points(interrupted with { Options = interrupted.Options with { Cancellation = interrupt.Token } });

        List<double> posed = [];
        var resumed = Points(Stored(values => posed.Add(values[0])));
        Assert.Equal([3, 4], posed);
        Assert.Equal([1, 2, 3, 4], resumed.Select(point => Math.Round(point.Result.ThrowIfFail()["mean"].Value, 9)));
    }

    [Fact]
    public async Task Sweeps_that_share_a_folder_at_once_agree()
    {
        var sweeps = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Points(Stored(_ => { })))));
        Assert.All(sweeps.SelectMany(points => points), point =>
            Assert.Null(point.DamagedFile ?? point.StorageFailure)
        );
        Assert.Equal(1 + 4, folder.GetFiles("*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public void A_stored_solution_still_evaluates_its_law()
    {
        Points(Stored(_ => { }));
        var stored = Points(Stored(_ => { }))[1].Result.ThrowIfFail();
        Assert.Equal(2 * 2 + 1, stored.Evaluate(E(X * X)).ThrowIfFail().Value, 1e-9);
    }

    [Fact]
    public void The_description_stands_for_the_functions()
    {
        Points(Stored(_ => { }));
        Assert.Contains(
            "another description",
            (Stored(_ => { }) with { Description = "new" }).Run().Match(_ => "", error => error.Message)
        );
    }

    /// <summary>A star stands for the prefix of a job array's variables.</summary>
    private static Fin<Shard> Launched(string variables)
    {
        var pairs = variables.Replace("*", "SLURM_ARRAY_TASK_").Split(' ').Select(pair => pair.Split('='));
        return Shard.OfLauncher(pairs.ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
    }

    private static (double, double) Place(SweepPoint point) => (point.Parameters[0], point.Parameters[1]);

    private static Axis Counting(string name, int count) =>
        new(name, [.. Enumerable.Range(1, count).Select(k => (double)k)]);

    private static List<SweepPoint> Points(SweepPlan plan) => [.. plan.Run().ThrowIfFail()];

    private SweepPlan Stored(Action<ImmutableArray<double>> onPosing)
    {
        return new([Counting("a", 4)], Drifting)
        {
            Results = folder.FullName,
            Options = new()
            {
                Threads = 1,
                Scheme = new() { Steps = 2 },
            },
        };

        Fin<Problem> Drifting(ImmutableArray<double> values)
        {
            onPosing(values);
            return new Problem(Model.Ito(X.From(0).Follows(values[0], 1)), 1, [new("mean", E(X))]);
        }
    }
}
