% A mass on a spring, pushed by a force that arrives late. This script is read, and never run.
clear; clc
m = 2;      % kg
k = 6;      % N/m
A = [0     1
     -k/m  0];
B = [0; 1/m];
tau = 0.25;
