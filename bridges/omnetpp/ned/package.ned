package orrery;
