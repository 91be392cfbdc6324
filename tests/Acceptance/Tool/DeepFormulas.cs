using static McCub.Acceptance.Tool.Mccub;

namespace McCub.Acceptance.Tool;

/// <summary>A formula that has one long sum at every level of a deep nest is solved, and on a small stack.</summary>
public class DeepFormulas
{
    private const int Terms = 100;
    private const int SmallStack = 512 * 1024;
    private const int Horizon = 1;

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(95)]
    [InlineData(190)]
    public async Task The_library_solves_it(int depth)
    {
        var options = new SolveOptions
        {
            Scheme = new() { Steps = 4, Method = Method.Lagrange },
            Threads = 1,
        };
        var solution = await OnSmallStack(() => new ModelText(Nest(depth)).ToProblem().Bind(p => p.Solve(options)));
        Assert.Equal(Flow(depth), solution.ThrowIfFail().Outputs[0].Value, 1e-8);
    }

    [Theory]
    [InlineData("taylor")]
    [InlineData("splitting")]
    public async Task The_tool_solves_it(string method)
    {
        var ran = await OnSmallStack(() => Solve(Nest(190), $"--steps 4 --method {method} --json"));
        Assert.Equal(Flow(190), ran.Values[0], 1e-8);
    }

    private static string Nest(int depth)
    {
        var sum = string.Join(" + ", Enumerable.Range(1, Terms).Select(k => $"x/(x*x + {k})"));
        var drift = string.Concat(Enumerable.Repeat($"atan({sum} + ", depth)) + "x" + new string(')', depth);

        // The noise is on a second state, so x follows an ODE, and a splitting compiles its fields too.
        return $"""
            horizon = {Horizon}
            initial.x = 1
            initial.y = 0
            equations.dx = '{drift}*dt'
            equations.dy = 'dW'
            outputs.m = 'E[x]'
            """;
    }

    /// <summary>That ODE by the midpoint rule, whose error here is below 1e-9.</summary>
    private static double Flow(int depth)
    {
        const int Steps = 10_000;
        const double H = (double)Horizon / Steps;
        return Enumerable.Range(0, Steps).Aggregate(1.0, (x, _) => x + H * Drift(x + H / 2 * Drift(x)));

        double Drift(double x)
        {
            var sum = Enumerable.Range(1, Terms).Sum(k => x / (x * x + k));
            return Enumerable.Range(0, depth).Aggregate(x, (inner, _) => Math.Atan(sum + inner));
        }
    }

    private static Task<T> OnSmallStack<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        new Thread(() => task.RunSynchronously(TaskScheduler.Default), SmallStack).Start();
        return task;
    }
}
